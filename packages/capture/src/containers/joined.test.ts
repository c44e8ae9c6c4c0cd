import { expect, test } from "vitest";
import { ramp, workshop } from "../workshop.fixture.js";

test.for(["wav", "rf64", "npy", "sigmf"])("a second .%s after the first is not dropped in silence", async (type) => {
  const { put, putStream, get, convert, read } = workshop();
  await convert(put("x.cu8", ramp), `one.${type}`, { sampleRate: 1000, to: "cu8" });
  const two = Buffer.concat([get(`one.${type}`), get(`one.${type}`)]);
  for (const name of [put(`two.${type}`, two), putStream(`two.${type}`, two)]) {
    expect(await read(name)).toMatchObject({ bytes: ramp, warnings: [expect.stringMatching(/not read|ignoring/)] });
  }
});
