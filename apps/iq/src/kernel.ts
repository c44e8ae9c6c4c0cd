import { readFileSync } from "node:fs";

const PAGE = 65536;
/** Zeroed bytes after each buffer, so that a kernel may round a length up to whole vectors. */
const PADDING = 256;

const modules = new Map<string, WebAssembly.Module>();

export interface Kernel<Exports, Name extends string> {
  readonly exports: Exports;
  /** Views of the module's memory, aligned to 64 bytes. A view's `byteOffset` is its address. */
  readonly buffers: Record<Name, Uint8Array>;
}

/** Makes an instance of kernels/`name`.ts with its own memory, which holds buffers of the given sizes in bytes. */
export function loadKernel<Exports, Name extends string>(
  name: string,
  sizes: Record<Name, number>,
): Kernel<Exports, Name> {
  // This path holds from src/ and from the bundle in dist/.
  const url = new URL(`../dist/kernels/${name}.wasm`, import.meta.url);
  const module = modules.get(name) ?? new WebAssembly.Module(readFileSync(url));
  modules.set(name, module);
  const { exports } = new WebAssembly.Instance(module);
  const memory = exports.memory as WebAssembly.Memory;

  const first = memory.buffer.byteLength;
  let end = first;
  const places = Object.entries<number>(sizes).map(([key, size]) => {
    const start = end;
    end += Math.ceil(size / 64) * 64 + PADDING;
    return { key, start, size };
  });
  memory.grow(Math.ceil((end - first) / PAGE));
  const buffers = places.map(({ key, start, size }) => [key, new Uint8Array(memory.buffer, start, size)]);
  return { exports: exports as Exports, buffers: Object.fromEntries(buffers) };
}
