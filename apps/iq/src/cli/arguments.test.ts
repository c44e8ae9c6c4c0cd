import { expect, test } from "vitest";
import { sample, sandbox } from "../../../../testing/run-iq.js";
import { commands } from "../commands/table.js";
import { parseArguments } from "./arguments.js";
import { commonFlags } from "./flags.js";

async function parse(line, name = "convert") {
  return parseArguments(name, line.split(" "), { ...(await commands[name].load()).default.flags, ...commonFlags });
}

test.for(
  Object.entries({
    cu8: "uc8 cu8_le complex16u",
    cs8: "sc8 ci8 CI8_LE ci8_be",
    cs16: "sc16 ci16 ci16_le cs16le complex32s",
    cs16_be: "ci16_be sc16_be",
    cu16: "cu16_le",
    cs32: "sc32 ci32_le",
    cf32: "fc32 cf32_le cfile",
    cf64: "fc64 cf64_le",
    sc16q11: "SC16Q11",
  }),
)("other programs' names for %s", async ([name, others]) => {
  for (const other of others.split(" ")) {
    expect((await parse(`--from ${other} --to ${other}`)).options, other).toMatchObject({
      from: name,
      to: name,
    });
  }
});

test.for(["rf32_le", "f32", "ci12", "fc16", "constructor"])("%s is no I/Q format", async (name) => {
  await expect(parse(`--from ${name}`)).rejects.toThrow("choose one of cu8");
});

test.for(Object.keys(commands))("%s takes rtl_sdr's -f and -s, and asks whether M was meant", async (name) => {
  expect(await parse("-f 868.3M -s1024k", name)).toMatchObject({
    options: { freq: 868.3e6, rate: 1024e3 },
    doubts: [],
  });
  expect((await parse("--freq 868.3 -s 2.048", name)).doubts).toEqual([
    expect.stringMatching(/^--freq 868.3 .*did you mean 868.3M\?/),
    expect.stringMatching(/^-s 2.048 .*did you mean 2.048M\?/),
  ]);
});

test.for(["freq", "from", "start", "strict"])("-%s has lost a dash", async (name) => {
  await expect(parse(`-${name} 1`)).rejects.toThrow(`did you mean --${name}?`);
});

test.for([
  ["--freq 1090", "1090M"],
  ["--freq 144.8 --rate 48k", "144.8M"],
  ["--rate 250", "250k"],
  ["--resample 48", "48M or 48k"],
])("%s draws a doubt", async ([line, meant]) => {
  expect((await parse(line)).doubts).toEqual([expect.stringContaining(`did you mean ${meant}`)]);
});

test.for([
  "--freq 0 --rate 8000",
  "--freq 1500 --rate 12000",
  "--freq 17200 --rate 44100",
  "--freq 50Hz --rate 200sps --resample 0.1k",
  "--rate 2.4 --rate 2.4M --shift 100",
])("%s draws no doubt", async (line) => expect((await parse(line)).doubts).toEqual([]));

test("a doubt is printed once, is in every input's report, and fails --strict", () => {
  const { iq } = sandbox();
  const { stdout, stderr } = iq(["info", sample, sample, "--json", "--rate", "2.4"]);
  const [, warning] = /^iq: warning: (.*2\.4M.*)\n$/.exec(stderr);
  expect(stdout.trimEnd().split("\n").map(JSON.parse)).toMatchObject([
    { warnings: [warning] },
    { warnings: [warning] },
  ]);
  expect(iq(["generate", "x.cu8", "--freq", "433.92", "--strict"]).status).toBe(1);
});
