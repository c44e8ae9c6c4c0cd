export { ReaderError, type ReaderErrorKind } from "../errors.js";
export type { Reader } from "../reader/reader.js";
export { type FileOptions, type FileReader, openFile, type SeekOrigin } from "./open-file.js";
export { decodeTransform, encodeTransform } from "./transforms.js";
