import { createHash } from "node:crypto";
import { basename } from "node:path";
import type { CaptureInfo } from "../../capture/capture.js";
import type { Job } from "../../cli/job.js";
import { formatBytes } from "../../cli/text.js";
import type { Outputs } from "../../output/outputs.js";
import { sampleBytes } from "../../samples/format.js";
import type { SampleSink, WriteContainer } from "../container.js";
import { countedSink, requireLength } from "../declared-length.js";
import { MAX_METADATA_BYTES } from "../limits.js";
import { formatJson } from "./json.js";
import { isPairName, pairName } from "./names.js";
import { END_OF_ARCHIVE, memberHeader, paddingAfter } from "./tar.js";
import { metadataOf } from "./write-metadata.js";

/** Where the two parts of a recording go. */
interface Store {
  write: SampleSink["write"];
  finish(samples: number, metadata: Uint8Array): Promise<void>;
}

/** Both files are opened before a sample is read, so that a clash with either stops the job at once. */
async function openPair(path: string, outputs: Outputs): Promise<Store> {
  const data = await outputs.open(pairName(path, "data"));
  const meta = await outputs.open(pairName(path, "meta"), "text");
  return { write: (bytes) => data.write(bytes), finish: (_samples, metadata) => meta.write(metadata) };
}

/** The metadata comes last, since it holds the samples' hash. */
async function openArchive(path: string, info: CaptureInfo, outputs: Outputs): Promise<Store> {
  const output = await outputs.open(path);
  requireLength(output, info.samples, "a SigMF archive");
  const stem = basename(path).replace(/\.sigmf$/i, "");
  const name = /^(-|\.*|\._.*)$|\\/.test(stem) ? "capture" : stem;
  const now = Math.floor(Date.now() / 1000);
  const frame = sampleBytes(info.format.value);
  const data = await countedSink(output, info.samples, (samples = 2 ** 48) =>
    memberHeader(`${name}/${name}.sigmf-data`, samples * frame, now),
  );
  return {
    write: data.write,
    async finish(samples, metadata) {
      await data.finish(samples);
      await output.write(
        Buffer.concat([
          new Uint8Array(paddingAfter(samples * frame)),
          memberHeader(`${name}/${name}.sigmf-meta`, metadata.length, now),
          metadata,
          new Uint8Array(paddingAfter(metadata.length)),
          END_OF_ARCHIVE,
        ]),
      );
    },
  };
}

function encodeMetadata(name: string, info: CaptureInfo, samples: number, sha512: string, job: Job): Uint8Array {
  const dropped = (key: string) => job.warn(`${name}: left out a ${key} whose value SigMF does not allow`);
  const bytes = Buffer.from(formatJson(metadataOf(info, samples, sha512, dropped)));
  if (bytes.length > MAX_METADATA_BYTES) {
    job.warn(`${name}: the metadata is over ${formatBytes(MAX_METADATA_BYTES)}, which is the most that iq reads`);
  }
  return bytes;
}

export const writeSigmf: WriteContainer = async (path, info, outputs, job) => {
  const store = isPairName(path) ? await openPair(path, outputs) : await openArchive(path, info, outputs);
  const hash = createHash("sha512");
  return {
    async write(bytes) {
      await store.write(bytes);
      hash.update(bytes);
    },
    finish: (samples) =>
      store.finish(samples, encodeMetadata(path === "-" ? "stdout" : path, info, samples, hash.digest("hex"), job)),
  };
};
