import { type CompleteParser, type EncodeOptions, encode } from "@bin/core";

/** Returns a function that encodes one value after another. It counts their bytes, so `align` pads as it reads. */
export function encoderFor<T>(
  parser: CompleteParser<T>,
  options: EncodeOptions,
): (value: T) => Uint8Array<ArrayBuffer> {
  let offset = options.offset ?? 0;
  return (value) => {
    const bytes = encode(parser, value, { maxDepth: options.maxDepth, maxWorkPerByte: options.maxWorkPerByte, offset });
    offset += bytes.length;
    return bytes;
  };
}
