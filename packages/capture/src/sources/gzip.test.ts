import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { ramp, workshop } from "../workshop.fixture.js";

test("a capture that was gzipped twice is not taken for samples", async () => {
  const { putStream, read } = workshop();
  await expect(read(putStream("x.cu8", gzipSync(ramp)))).rejects.toThrow("gzipped twice");
});

test("a SigMF dataset whose samples look like gzip is read as it is", async () => {
  const { put, read } = workshop();
  const samples = Buffer.concat([gzipSync(ramp)], 1024);
  put("x.sigmf-data", samples);
  put("x.sigmf-meta", { global: { "core:datatype": "cu8" } });
  expect((await read("x.sigmf-meta")).bytes).toEqual(samples);
});
