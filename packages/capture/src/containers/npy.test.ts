import { execFileSync, spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { ramp, workshop } from "../workshop.fixture.js";

const python = ["python3", "/usr/bin/python3"].find((name) => spawnSync(name, ["-c", "import numpy"]).status === 0);
const numpy = (cwd, code) =>
  execFileSync(python, ["-c", `import numpy as np\n${code}`], { cwd })
    .toString()
    .trim();

describe.skipIf(!python)("with numpy", () => {
  test("it loads ours", async () => {
    const { folder, put, putStream, convert } = workshop();
    await convert(put("x.cu8", ramp), "x.cfile");
    await convert("x.cu8", "a.npy");
    await convert(putStream("x.cu8", ramp), "b.npy", { to: "cf64" });
    await convert("x.cu8", "c.npy", { to: "cu8" });
    const code = `
a, b, c = (np.load(name + ".npy", mmap_mode="r") for name in "abc")
z = np.fromfile("x.cfile", np.complex64)
print(a.dtype, np.array_equal(a, z), b.dtype, np.allclose(b, z), c.shape, c.tobytes() == open("x.cu8", "rb").read())`;
    expect(numpy(folder, code)).toBe("complex64 True complex128 True (256, 2) True");
  });

  test("we load its", async () => {
    const { folder, get, info, read, convert } = workshop();
    numpy(
      folder,
      `
z = np.array([0.5 - 0.25j, -1 + 0j, 0.125j])
pairs = z.view(float).reshape(-1, 2)
np.save("a", z); np.save("b", z.astype(">c8")[None, :]); np.save("c", (pairs * 32768).astype("<i2"))
with open("d.npy", "wb") as file: np.lib.format.write_array(file, pairs.astype("f4"), version=(2, 0))
np.save("real", z.real); np.save("columns", np.asfortranarray(pairs)); np.save("wide", pairs.T); np.save("text", np.array(["a"]))`,
    );
    for (const name of [..."abcd", "columns"]) {
      expect(await convert(`${name}.npy`, `${name}.cf32`)).toEqual([]);
      expect(get(`${name}.cf32`)).toEqual(Buffer.from(Float32Array.of(0.5, -0.25, -1, 0, 0, 0.125).buffer));
    }
    expect(await info("real.npy")).toMatchObject({ format: "f64", isIq: false, samples: 3 });
    await expect(read("wide.npy")).rejects.toThrow("(2, 3) in Fortran order");
    await expect(read("text.npy")).rejects.toThrow("<U1, is not a sample format");
  });
});

test("a header that claims gigabytes is refused", async () => {
  const { put, read } = workshop();
  const bytes = Buffer.from("\x93NUMPY\x02\0\0\0\0\xf0{", "latin1");
  await expect(read(put("x.npy", bytes))).rejects.toThrow("the limit is 1.0 MiB");
});

test("a shape too large to count is refused", async () => {
  const { put, read } = workshop();
  const header = `{'descr': '<c8', 'fortran_order': False, 'shape': (${"9".repeat(400)},)}`.padEnd(512);
  const bytes = Buffer.from(`\x93NUMPY\x01\0\0\x02${header}12345678`, "latin1");
  await expect(read(put("x.npy", bytes))).rejects.toThrow("an impossible shape");
});

test.for(["put", "putStream"])("two columns in Fortran order are I and Q, by %s", async (how) => {
  const shop = workshop();
  const rows = 100_000;
  const header = `{'descr': '<i2', 'fortran_order': True, 'shape': (${rows}, 2)}`.padEnd(118);
  const pairs = Int16Array.from({ length: 2 * rows }, (_, index) => index * 7);
  const columns = [0, 1].map((lane) => Buffer.from(pairs.filter((_, index) => index % 2 === lane).buffer));
  const file = Buffer.concat([Buffer.from(`\x93NUMPY\x01\0\x76\0${header}`, "latin1"), ...columns]);
  const whole = await shop.read(shop[how]("x.npy", file));
  expect([whole.bytes.equals(Buffer.from(pairs.buffer)), whole.warnings]).toEqual([true, []]);
  const cut = await shop.read(shop[how]("x.npy", file.subarray(0, -5)));
  expect([cut.bytes.length, cut.warnings]).toEqual([4 * (rows - 3), [expect.stringContaining("cut short")]]);
});
