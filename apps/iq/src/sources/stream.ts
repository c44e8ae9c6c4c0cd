import { closeSync, constants, createReadStream, openSync, readSync, type Stats } from "node:fs";
import { Socket } from "node:net";
import { Readable } from "node:stream";
import { isatty } from "node:tty";
import type { Job } from "../cli/job.js";
import { errorCode, IqError, UsageError } from "../errors.js";
import type { Source } from "./source.js";
import { chunksOf } from "./stream-chunks.js";
import { type Names, sourceOf, unpacked } from "./unpacked.js";

const DEVICE_POLL_MS = 2;

/** Polls, since a read that blocks in Node's thread pool cannot be cancelled and keeps the process from exiting. */
function deviceStream(fd: number): Readable {
  const stream = new Readable({
    read: () => void setImmediate(poll),
    destroy(error, done) {
      closeSync(fd);
      done(error);
    },
  });
  function poll() {
    if (stream.destroyed) return;
    try {
      const chunk = Buffer.allocUnsafe(65536);
      const count = readSync(fd, chunk);
      stream.push(count === 0 ? null : chunk.subarray(0, count));
    } catch (error) {
      if (errorCode(error) === "EAGAIN") setTimeout(poll, DEVICE_POLL_MS);
      else stream.destroy(error as Error);
    }
  }
  return stream;
}

function streamOf(path: string | undefined, stats: Stats): Readable {
  if (path === undefined) {
    if (isatty(0)) throw new UsageError("stdin is a terminal; pipe a capture in, or name a file");
    return process.stdin;
  }
  if (stats.isFile() || stats.isBlockDevice()) return createReadStream(path);
  // Without O_NONBLOCK, opening a FIFO waits for its writer, deaf to Ctrl-C.
  const fd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY);
  return stats.isFIFO() ? new Socket({ fd, writable: false }) : deviceStream(fd);
}

/** A source that cannot seek: a pipe, a device, or anything compressed. */
export async function openStream(names: Names, stats: Stats, insists: boolean, job: Job): Promise<Source> {
  const stream = streamOf(names.path, stats);
  const live = !stats.isFile() && !stats.isBlockDevice();
  job.live ||= live;
  try {
    const packed = await sourceOf(names, chunksOf(stream, live ? { signal: job.signal } : {}));
    const source = await unpacked(packed, insists, job);
    if (source.head.length === 0) {
      job.signal.throwIfAborted();
      throw new IqError(`${names.name}: the input is empty`);
    }
    const close = async () => {
      stream.destroy();
      await source.close();
    };
    return { ...source, close };
  } catch (error) {
    stream.destroy();
    throw error;
  }
}
