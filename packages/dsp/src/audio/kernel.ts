import wasm from "../generated/audio.js";
import { Workspace } from "../wasm/workspace.js";

interface AudioKernel {
  zeroNonFinite(samples: number, count: number): number;
  convolve(input: number, count: number, taps: number, length: number, output: number): void;
  discriminate(input: number, count: number, gain: number, output: number): void;
}

/** The most pairs that a filter in this folder works on at once. */
export const PIECE = 4096;

export const audioWorkspace = (): Workspace<AudioKernel> => new Workspace(wasm);
