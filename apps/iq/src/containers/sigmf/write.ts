import { createHash } from "node:crypto";
import { basename } from "node:path";
import type { CaptureInfo } from "../../capture/capture.js";
import type { Job } from "../../cli/job.js";
import { formatBytes, plural } from "../../cli/text.js";
import { IqError } from "../../errors.js";
import type { Outputs } from "../../output/outputs.js";
import { sampleBytes } from "../../samples/format.js";
import { BLOCK_BYTES, END_OF_ARCHIVE, memberHeader, paddingAfter } from "../archive/tar.js";
import type { SampleSink, WriteContainer } from "../container.js";
import { countedSink, requireLength } from "../declared-length.js";
import { MAX_METADATA_BYTES } from "../limits.js";
import { formatJson } from "./json.js";
import { isPairName, pairName } from "./names.js";
import { metadataOf } from "./write-metadata.js";

/** Where the two parts of a recording go. */
interface Store {
  write: SampleSink["write"];
  /** `describe` gives the metadata of the first so many samples. */
  finish(samples: number, describe: (samples: number) => Uint8Array): ReturnType<SampleSink["finish"]>;
}

/** Both files are opened before a sample is read, so that a clash with either stops the job at once. */
async function openPair(path: string, outputs: Outputs): Promise<Store> {
  const data = await outputs.open(pairName(path, "data"));
  const meta = await outputs.open(pairName(path, "meta"), "text");
  return {
    write: (bytes) => data.write(bytes),
    finish: (samples, describe) => meta.write(describe(samples)).then(() => undefined),
  };
}

/** The metadata comes last, since it holds the samples' hash. */
async function openArchive(path: string, info: CaptureInfo, outputs: Outputs, job: Job): Promise<Store> {
  const output = await outputs.open(path);
  requireLength(output, info.samples, "a SigMF archive");
  const stem = basename(path).replace(/\.sigmf$/i, "");
  const name = /^(-|\.*|\._.*)$|\\/.test(stem) ? "capture" : stem;
  const now = Math.floor(Date.now() / 1000);
  const frame = sampleBytes(info.format.value);
  const data = await countedSink(output, info.samples, (samples = 2 ** 48) =>
    memberHeader(`${name}/${name}.sigmf-data`, samples * frame, now),
  );
  const trailer = (samples: number, metadata: Uint8Array) =>
    Buffer.concat([
      new Uint8Array(paddingAfter(samples * frame)),
      memberHeader(`${name}/${name}.sigmf-meta`, metadata.length, now),
      metadata,
      new Uint8Array(paddingAfter(metadata.length)),
      END_OF_ARCHIVE,
    ]);
  return {
    write: data.write,
    async finish(samples, describe) {
      await data.finish(samples);
      const whole = trailer(samples, describe(samples));
      try {
        await output.write(whole);
        return undefined;
      } catch (error) {
        // A recording that has reached the largest file size, as on FAT32, gives its last samples' place to the metadata.
        const given = Math.ceil((whole.length + BLOCK_BYTES) / frame);
        if (!job.live || !output.seekable || given >= samples) throw error;
        const kept = samples - given;
        const tail = new Uint8Array(given * frame);
        tail.set(trailer(kept, describe(kept)));
        output.patch(output.size - tail.length, tail);
        await data.finish(kept);
        job.fail(
          new IqError(`${output.name}: the metadata had no room, so it replaces the last ${plural(given, "sample")}`),
        );
        return kept;
      }
    },
  };
}

function encodeMetadata(
  name: string,
  info: CaptureInfo,
  samples: number,
  sha512: string | undefined,
  job: Job,
): Uint8Array {
  const dropped = (key: string) => job.warn(`${name}: left out a ${key} whose value SigMF does not allow`);
  const bytes = Buffer.from(formatJson(metadataOf(info, samples, sha512, dropped)));
  if (bytes.length > MAX_METADATA_BYTES) {
    job.warn(`${name}: the metadata is over ${formatBytes(MAX_METADATA_BYTES)}, which is the most that iq reads`);
  }
  return bytes;
}

export const writeSigmf: WriteContainer = async (path, info, outputs, job) => {
  const store = isPairName(path) ? await openPair(path, outputs) : await openArchive(path, info, outputs, job);
  const name = path === "-" ? "stdout" : path;
  const hash = createHash("sha512");
  return {
    async write(bytes) {
      await store.write(bytes);
      hash.update(bytes);
    },
    finish(written) {
      const sha512 = hash.digest("hex");
      // The copy's new hash would otherwise vouch for damaged samples.
      if (info.sha512 !== undefined && written === info.samples && info.sha512 !== sha512) {
        job.warn(`${name}: the input's samples do not match its core:sha512; they are damaged, or were changed`);
      }
      return store.finish(written, (samples) =>
        encodeMetadata(name, info, samples, samples === written ? sha512 : undefined, job),
      );
    },
  };
};
