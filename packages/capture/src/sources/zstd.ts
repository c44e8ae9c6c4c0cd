// fzstd decodes the blocks. The frames (RFC 8878) are walked here, so that one block is unpacked at a time, however
// well it compresses, and so that each frame's checksum is tested, which fzstd does not do.

import { bitfields, parse, parsePrefix, preceded, refine, tag, u32le } from "@bin/core";
import { IqError } from "@bin/dsp";
import { formatBytes, type Task } from "@bin/dsp/internal";
import type { Reader } from "@bin/stream";
import { Decompress } from "fzstd";
import xxhash from "xxhash-wasm";
import { type Compression, signatureOf } from "./compression.js";
import { onlyPaddingFollows } from "./padding.js";
import type { Source } from "./source.js";

/** fzstd cannot look further back. Only zstd's --long and --ultra settings need more. */
const MAX_WINDOW_BYTES = 2 ** 25;
const MAX_BLOCK_BYTES = 2 ** 17;
const MAX_FRAME_HEADER_BYTES = 18;
const DESCRIPTOR_AT = 4;
const CHECKSUM_FLAG = 4;
const REPEATED_BYTE = 1;
const EMPTY_LAST_BLOCK = Uint8Array.of(1, 0, 0);

const frameStart = preceded(
  tag([0x28, 0xb5, 0x2f, 0xfd]),
  bitfields({ sizeForm: 2, isOneSegment: "flag", unused: 1, reserved: 1, hasChecksum: "flag", dictionaryForm: 2 }),
);
const blockHeader = bitfields({ isLast: "flag", type: 2, size: 21 }, { order: "lsb" });
const skippableSize = preceded(
  refine(u32le, (magic) => magic >>> 4 === 0x184d2a5),
  u32le,
);

/** The input ended inside a frame. */
class CutShort extends Error {
  constructor(readonly isBetweenBlocks = false) {
    super();
  }
}

async function exactly(packed: Reader, count: number): Promise<Uint8Array> {
  const bytes = await packed.readBytes(count);
  if (bytes.length < count) throw new CutShort();
  return bytes;
}

const littleEndian = (bytes: Uint8Array) => bytes.reduceRight((value, byte) => value * 256 + byte, 0);

async function readFrameHeader(packed: Reader, name: string) {
  const start = parsePrefix(frameStart, await packed.peekBytes(MAX_FRAME_HEADER_BYTES));
  if (!start.ok) throw new CutShort();
  const { sizeForm, isOneSegment, hasChecksum, dictionaryForm } = start.value;
  const dictionaryAt = isOneSegment ? 5 : 6;
  const sizeAt = dictionaryAt + [0, 1, 2, 4][dictionaryForm]!;
  const bytes = Uint8Array.from(await exactly(packed, sizeAt + [Number(isOneSegment), 2, 4, 8][sizeForm]!));
  if (littleEndian(bytes.subarray(dictionaryAt, sizeAt)) !== 0) {
    throw new IqError("bad-input", `${name}: the zstd data needs a dictionary; pipe in zstd -dc -D DICTIONARY`);
  }
  const size = sizeAt < bytes.length ? littleEndian(bytes.subarray(sizeAt)) + (sizeForm === 1 ? 256 : 0) : undefined;
  const window = isOneSegment ? size! : 2 ** (10 + (bytes[5]! >> 3)) * (1 + (bytes[5]! & 7) / 8);
  if (window > MAX_WINDOW_BYTES) {
    const sizes = `${formatBytes(window)}, and the limit is ${formatBytes(MAX_WINDOW_BYTES)}`;
    throw new IqError("bad-input", `${name}: the zstd data needs a window of ${sizes}; pipe in zstd -dc --long=31`);
  }
  bytes[DESCRIPTOR_AT]! &= ~CHECKSUM_FLAG;
  return { bytes, size, hasChecksum };
}

async function* unpackFrame(packed: Reader, name: string, hashes: Awaited<ReturnType<typeof xxhash>>) {
  const damaged = (why: string) => new IqError("bad-input", `${name}: the zstd data is damaged (${why})`);
  const header = await readFrameHeader(packed, name);
  const hash = hashes.create64();
  const ready: Uint8Array[] = [];
  const decoder = new Decompress((block) => void ready.push(block));
  let unsent: Uint8Array = header.bytes;
  let size = 0;
  function decode(parts: Uint8Array[], isLast: boolean): Uint8Array[] {
    try {
      decoder.push(Buffer.concat([unsent, ...parts]), isLast);
    } catch (error) {
      throw damaged((error as Error).message);
    }
    unsent = new Uint8Array(0);
    for (const block of ready) {
      size += block.length;
      if (header.hasChecksum) hash.update(block);
    }
    return ready.splice(0);
  }

  try {
    for (;;) {
      if (await packed.atEnd()) throw new CutShort(true);
      const start = await exactly(packed, blockHeader.minSize);
      const { isLast, type, size: blockBytes } = parse(blockHeader, start);
      if (blockBytes > MAX_BLOCK_BYTES) throw damaged("a block is too large");
      const blocks = decode([start, await exactly(packed, type === REPEATED_BYTE ? 1 : blockBytes)], isLast);
      if (!isLast) {
        yield* blocks;
        continue;
      }
      // Tested first, since a reader that knows how much to expect never asks for more after the last bytes.
      const checksum = header.hasChecksum ? await packed.readBytes(4) : undefined;
      if (size !== (header.size ?? size)) throw damaged("a frame has the wrong length");
      if (checksum?.length === 4 && littleEndian(checksum) !== Number(hash.digest() & 0xffffffffn)) {
        throw damaged("its checksum is wrong");
      }
      yield* blocks;
      return checksum === undefined || checksum.length === 4;
    }
  } catch (error) {
    // The decoder holds very short input back until the frame ends.
    if (error instanceof CutShort) yield* decode([EMPTY_LAST_BLOCK], true);
    throw error;
  }
}

/** Unpacks a run of frames. With `mayStayOpen`, the last frame may stop after any block without a warning. */
export async function* unzstd(source: Source, task: Task, mayStayOpen = false) {
  const { reader: packed, name } = source;
  const hashes = await xxhash();
  try {
    for (let next = await packed.peekBytes(8); signatureOf(next) === "zstd"; next = await packed.peekBytes(8)) {
      const skippable = parsePrefix(skippableSize, next);
      if (skippable.ok) {
        await packed.skip(8 + skippable.value).catch((error) => {
          throw error.name === "ParseError" ? new CutShort() : error;
        });
      } else if (!(yield* unpackFrame(packed, name, hashes))) throw new CutShort();
      await task.checkpoint(source);
    }
    if (!(await onlyPaddingFollows(source, 0, task))) {
      task.warn("unread", `${name}: more data follows the zstd data, and was not read`);
    }
  } catch (error) {
    if (!(error instanceof CutShort)) throw error;
    if (task.signal.aborted || (mayStayOpen && error.isBetweenBlocks)) return;
    task.warn("cut-short", `${name}: the zstd data is cut short; using the part that is there`);
  }
}

export const zstd: Compression = { name: "zstd", isSound: () => true, unpack: unzstd };
