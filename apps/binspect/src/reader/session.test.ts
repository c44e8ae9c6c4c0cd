// What the command and the page ask of a reader's thread, with no thread.
import { expect, test } from "vitest";
import { project } from "../../../../testing/run-binspect.js";
import { grammarName } from "../grammar/name.js";
import { Session } from "./session.js";

const SPEC = `meta: { id: note, endian: be, encoding: ASCII }
seq:
  - { id: raw, size: 2 }
  - { id: big, type: u8 }
  - { id: lines, type: str, size: 1, repeat: expr, repeat-expr: 2 }`;
const BYTES = Uint8Array.of(0xab, 0xcd, ...Array(8).fill(0xff), 65, 10, 0);

async function opened(typed = "note.ksy", spec = SPEC) {
  const session = new Session();
  await session.load(grammarName(project({ "note.ksy": spec, "a.bin": BYTES }).path(typed)));
  session.read({ name: "a.bin", bytes: BYTES });
  return session;
}

test("a path narrows the JSON, and one that leads nowhere is told what there is", async () => {
  const session = await opened();
  session.startJson(["lines", 1]);
  expect(session.more()).toEqual({ text: '"\\n"\n', fault: "" });
  const screen = { width: 80, hasColour: false };
  expect(() => session.startTree(["lines", 2], 1, screen)).toThrow("there is no lines[2]: lines has 2 items");
  expect(() => session.startTree(["size"], 1, screen)).toThrow("the file has raw, big, lines");
  expect(() => session.startJson(["big", "x"])).toThrow("big has no fields");

  const details = (path) => session.ask("details", { path });
  expect(["raw", "big", "lines[0]", "lines[1]"].map((path) => details(path).typed)).toEqual([
    { text: "ab cd", isText: true },
    { text: "18446744073709551615", isText: false },
    { text: "A", isText: true },
    { text: '"\\n"', isText: false },
  ]);
  expect(details("raw").value).toBe("2 bytes: ab cd");
  expect(details("(padding)").whyFixed).toBe("The grammar passes over these bytes.");
  expect(() => session.ask("findBytes", { source: "", hex: "abc", back: false })).toThrow("pairs of hex digits");

  session.edit([{ path: "raw", json: '"ab 00"' }]);
  expect(session.ask("outline", {}).changes).toEqual({ bytes: 1, growth: 0, ranges: [{ start: 1, end: 2 }] });
});

test.for([
  ["none.ksy", SPEC, "none.ksy: there is no such file"],
  ["a.bin", SPEC, "a.bin is not a grammar"],
  ["note.ksy", "meta: { id: note }\nseq: [{ id: a, type: u2 }]", "note.ksy:2:22: `u2` needs a byte order"],
])("%s is refused", ([typed, spec, message]) => expect(opened(typed, spec)).rejects.toThrow(message));
