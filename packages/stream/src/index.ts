export { decode, decodeBatches } from "./decode/decode.js";
export { Decoder } from "./decode/decoder.js";
export { ReaderError, type ReaderErrorKind } from "./errors.js";
export type {
  DecodeOptions,
  DecoderOptions,
  ReaderOptions,
  ResyncOptions,
  Skipped,
  SourceOptions,
  StreamLimits,
} from "./reader/options.js";
export { type Reader, reader } from "./reader/reader.js";
export type { Match } from "./search/match-queue.js";
export { scan } from "./search/scan.js";
export type { BytePattern } from "./sources/byte-pattern.js";
export type { Chunk } from "./sources/chunk.js";
export type { Source } from "./sources/source.js";
export { DecoderStream, EncoderStream } from "./web/web-streams.js";
