declare module "@echogarden/pffft-wasm/simd" {
  export interface Pffft {
    _pffft_aligned_malloc(bytes: number): number;
    _pffft_new_setup(size: number, kind: number): number;
    _pffft_transform(setup: number, input: number, output: number, work: number, direction: number): void;
    _pffft_zreorder(setup: number, input: number, output: number, direction: number): void;
  }

  export default function load(options: {
    instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): unknown;
  }): Promise<Pffft>;
}
