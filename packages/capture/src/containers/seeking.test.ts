import { describe, expect, test } from "vitest";
import { ramp, workshop } from "../workshop.fixture.js";

describe.for(["put", "putStream"])("by %s", (how) => {
  test.for([2 ** 53 - 1, 2 ** 53, 2 ** 63])("a gap of %d bytes ends the input", async (gap) => {
    const shop = workshop();
    shop[how]("x.sigmf-data", ramp);
    const captures = [{ "core:sample_start": 0 }, { "core:sample_start": 8, "core:header_bytes": gap }];
    shop.put("x.sigmf-meta", { global: { "core:datatype": "cu8" }, captures });
    expect((await shop.read("x.sigmf-meta")).bytes).toEqual(ramp.subarray(0, 16));
  });
});
