// With no arguments, times decoding and scanning. `segments [MB...]` counts the segments of files of those sizes.
// `chunks` times values that cross the edges of small chunks.
const [mode, ...args] = process.argv.slice(2);

// Imports are late, so that a process whose memory is measured loads nothing else.
if (mode === "count") await (await import("./segments.js")).countInChild(args[0]!, args[1]!);
else if (mode === "chunks") (await import("./chunks.js")).compareChunks();
else if (mode === "segments")
  (await import("./segments.js")).compareSegments(args.length > 0 ? args.map(Number) : [500, 5000]);
else await (await import("./in-memory.js")).compareInMemory();

export {};
