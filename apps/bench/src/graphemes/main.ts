// UTF-8 bytes to an array of grapheme clusters.
import { compare, printTable } from "../compare.js";
import { texts } from "./texts.js";

const tasks = (split: (bytes: Uint8Array) => string[]) =>
  Object.fromEntries(Object.entries(texts).map(([name, bytes]) => [name, { run: () => split(bytes) }]));

async function core(compile: "auto" | "never") {
  const { configure, grapheme, many, parse } = await import("@bin/core");
  configure({ compile });
  const clusters = many(grapheme);
  return tasks((bytes) => parse(clusters, bytes));
}

const timings = await compare({
  workloads: Object.fromEntries(Object.entries(texts).map(([name, bytes]) => [name, bytes.length])),
  libraries: {
    compiled: () => core("auto"),
    interpreted: () => core("never"),
    async "unicode-segmenter"() {
      const { collectGraphemes } = await import("unicode-segmenter/grapheme");
      const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
      return tasks((bytes) => collectGraphemes(decoder.decode(bytes)));
    },
  },
});

printTable(
  ["MB/s", "compiled", "interpreted", "unicode-segmenter", "compiled, to the peer"],
  Object.entries(timings).map(([name, ns]) => {
    const [compiled, interpreted, peer] = [ns.compiled, ns.interpreted, ns["unicode-segmenter"]].map((t) => 1000 / t!);
    return [name, compiled, interpreted, peer, compiled! / peer!];
  }),
);
