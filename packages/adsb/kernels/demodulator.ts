// From samples to guesses at frames. Each instance follows one stream. src/demodulator/scanner.ts has the types.

export { guessBytes, guessesAddress, keepBetween } from "./scanner/guesses";
export { addSamples, unusableSamples } from "./scanner/samples";
export { endStream, jumpTo, makeRoom, scan, setUp } from "./scanner/search";
