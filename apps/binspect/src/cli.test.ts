// The built command. Each run starts a process, so the rules that need none are tested beside their files.
import { once } from "node:events";
import { cpSync, existsSync, linkSync, readFileSync, truncateSync } from "node:fs";
import { request } from "node:http";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { project } from "../../../testing/run-binspect.js";

const NOTE = `import { checksummed, struct, u8, utf8 } from "@bin/core";
import { id } from "./id.js";
console.log("loading");
const sum = (bytes: Uint8Array) => bytes.reduce((a, b) => a + b, 0) & 255;
export default struct({ id, text: checksummed(utf8(u8), u8, sum) });`;
const FILES = {
  "note.ts": NOTE,
  "id.ts": 'export { u16be as id } from "@bin/core";',
  a: Uint8Array.of(0, 7, 2, 104, 105, 211),
};

test("prints the tree, with its own core where none is installed, and keeps what the grammar prints off stdout", () => {
  const { status, stdout, stderr } = project(FILES).run(["note.ts", "a"]);
  expect([status, stderr]).toEqual([0, "loading\n"]);
  expect(stdout).toMatch(/^ 0000 +00 07 +id = 7\n/);
});

test("a file that fails, from stdin: what was read, the error in its hex, and 1", () => {
  const { status, stdout, stderr } = project(FILES).run(["note.ts", "-"], Uint8Array.of(0, 7, 9, 104));
  expect(status).toBe(1);
  expect(stdout).toMatch(/id = 7\n.*text {2}failed\n.*\(length\) = 9\n$/);
  expect(stderr).toMatch(
    /ParseError: text: needed 9 bytes at offset 0x3.*\n0000 {2}00 07 09 68 .*\n {15}\^\^ truncated\n$/,
  );
});

test("--set writes a new file, and never an input or a value that does not fit", () => {
  const { run, read, path } = project(FILES);
  expect(run(["note.ts", "a", "--set", 'text="abc"', "--set", "id=258", "-o", "b"]).status).toBe(0);
  expect(read("b")).toEqual(Uint8Array.of(1, 2, 3, 97, 98, 99, 41));
  linkSync(path("a"), path("same"));
  expect(run(["note.ts", "a", "--set", "id=1", "-o", "same"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("is an input"),
  });
  expect(run(["note.ts", "a", "--set", "id=-1", "-o", "c"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("EncodeError: id: "),
  });
  expect([read("a"), existsSync(path("c"))]).toEqual([FILES.a, false]);
});

test("a grammar is run by the core that it imports, even one that has no inspect", { tags: "full" }, () => {
  const { run, path, write } = project({
    "lib/g.mjs": 'import { struct, u8 } from "@bin/core"; export const g = struct({ n: u8 });',
    "top.mjs": 'export { g } from "./lib/g.mjs";',
    a: "A",
  });
  const core = fileURLToPath(new URL("../../../packages/core/", import.meta.url));
  for (const name of ["dist", "package.json"])
    cpSync(core + name, path(`lib/node_modules/@bin/core/${name}`), { recursive: true });
  expect(run(["top.mjs#g", "a", "--json"]).stdout).toBe('{"n":65}\n');
  write(
    "lib/node_modules/@bin/core/dist/debug/index.js",
    'export * from "./trace.js"; export * from "./format-grammar.js";',
  );
  expect(run(["top.mjs#g", "a"]).stdout).toMatch(/^ 0000 +41 +n = 65\n$/);
});

test("a Kaitai spec is read with the one that it imports, and an edit keeps what is left over", () => {
  const { run, read } = project({
    "all/media/note.ksy": "meta: { id: note, imports: [/common/label] }\nseq: [{ id: first_label, type: label }]",
    "all/common/label.ksy":
      "meta: { id: label, encoding: ASCII }\nseq: [{ id: len, type: u1 }, { id: text, type: str, size: len }]",
    a: "\x02hi!?",
  });
  expect(run(["all/media/note.ksy", "a"]).stdout).toMatch(
    /firstLabel\n.*len = 2\n.*text = "hi"\n.*2 bytes passed over\)\n$/,
  );
  expect(run(["all/media/note.ksy", "a", "--set", 'firstLabel.text="hey"', "-o", "b"])).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("checksum"),
  });
  expect(Buffer.from(read("b")).toString()).toBe("\x03hey!?");
});

test.for([
  ["export const a = 1;\nexport default (;", /^binspect: g\.ts:2: SyntaxError: Unexpected token/],
  ['import { u8 } from "@bin/core";\nexport const byte = u8;', /g\.ts has no default export; try g\.ts#byte\n$/],
  [
    'import { map, u8 } from "@bin/core";\nexport default map(u8, (n: any) => n.a.b);',
    /^binspect: g\.ts:2: TypeError: /,
  ],
])("a mistake in a grammar is told with its place: %s", ([text, message]) => {
  expect(project({ "g.ts": text, a: "A" }).run(["g.ts", "a"])).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringMatching(message),
  });
});

test("the guide's commands print what it shows", { tags: "full" }, () => {
  const guide = readFileSync(new URL("../../../docs/binspect.md", import.meta.url), "utf8");
  const [grammar, tree, json] = Array.from(
    guide.matchAll(/^```(?:ts|console\n\$.*)\n([^`]*)```/gm),
    ([, text]) => text,
  );
  const { run } = project({ "log.ts": grammar, "oslo.log": Buffer.from("5758044f736c6fefc6e21d83ffd3", "hex") });
  expect(run(["log.ts", "oslo.log"]).stdout).toBe(tree);
  run(["log.ts", "oslo.log", "--set", 'header.station="Tromsø"', "-o", "tromso.log"]);
  expect(run(["log.ts", "tromso.log", "--json"]).stdout).toBe(json);
});

test("a file of 2 GiB is refused unread, and the help says that a grammar is run", () => {
  const { run, path } = project(FILES);
  truncateSync(path("a"), 2 ** 31);
  expect(run(["note.ts", "a"])).toMatchObject({ status: 1, stderr: expect.stringContaining("too large") });
  expect(run(["--help"]).stdout).toContain("A grammar is a program, and is run");
  expect(run(["note.ts", "a", "--jsn"])).toMatchObject({ status: 2, stderr: expect.stringContaining("no flag --jsn") });
});

test("the server has the shared guards, outlives a grammar that hangs, and ends with 0", async () => {
  const { view, write } = project(FILES);
  const { url, child, exit } = await view("note.ts", "a");
  const statusOf = async (options, body?) => {
    const [response] = await once(
      request(`${url}edit`, { agent: false, method: "POST", ...options }).end(body),
      "response",
    );
    return response.resume().statusCode;
  };
  const headers = { "content-type": "application/json" };
  const edits = JSON.stringify({ edits: [{ path: "id", json: "9" }] });
  expect(await statusOf({ method: "GET" })).toBe(405);
  expect(await statusOf({ path: "/edit", headers }, edits)).toBe(403);
  expect(await statusOf({ headers: { ...headers, origin: "http://example.test" } }, edits)).toBe(403);
  expect(await statusOf({ headers }, '{"edits":[1]}')).toBe(400);
  expect(await statusOf({ headers }, edits)).toBe(200);

  async function until(isDone) {
    let status = { version: 0 };
    do status = await (await fetch(`${url}status?after=${status.version}`)).json();
    while (!isDone(status));
    return status;
  }
  write("id.ts", "for (;;);");
  const { tree } = await until(({ isReading }) => isReading);
  write("id.ts", 'export { u16le as id } from "@bin/core";');
  await until((status) => status.tree > tree);
  expect(new Uint8Array(await (await fetch(`${url}download`)).arrayBuffer())).toEqual(
    Uint8Array.of(9, 0, 2, 104, 105, 211),
  );
  child.kill("SIGINT");
  expect(await exit).toBe(0);
});
