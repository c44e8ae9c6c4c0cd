// Drives the page of binspect in Chromium.
import { readFileSync, renameSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { encode } from "@bin/core";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { zip } from "../packages/core/examples/zip.js";
import { browserPath, launchBrowser } from "./browser.js";
import { HANG_MS } from "./hang.js";
import { example, project } from "./run-binspect.js";

const soon = (read) => expect.poll(read, { timeout: HANG_MS / 2, interval: 30 });
const HOSTILE = "</script><img src=x onerror=alert(1)><!--";

const LOG = `import { array, bitfields, checksummed, skip, struct, u8, utf8 } from "@bin/core";
import { flags } from "./flags.js";
const record = struct({ flags: bitfields(flags), text: checksummed(utf8(u8), u8, (bytes) => bytes.length) });
export default struct({ records: array(record, u8), gap: skip(2) });`;
const files = () => ({
  "log.ts": LOG,
  "flags.ts": "export const flags = { high: 3, low: 5 };",
  "a.log": Uint8Array.of(
    2,
    0x25,
    2,
    104,
    105,
    3,
    0xff,
    HOSTILE.length,
    ...Buffer.from(HOSTILE),
    HOSTILE.length + 1,
    0,
    0,
  ),
});

describe.skipIf(!browserPath)("binspect's page, in Chromium", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  /** Whatever the page throws, is refused, or asks of anyone else fails the test. */
  async function open(url, width = 1280) {
    const page = await browser.newPage({ viewport: { width, height: 720 } });
    const faults = [];
    page.setDefaultTimeout(HANG_MS / 2);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => /Policy|Trusted/.test(message.text()) && faults.push(message.text()));
    page.on(
      "request",
      (request) => /^data:/.test(request.url()) || request.url().startsWith(url) || faults.push(request.url()),
    );
    onTestFinished(() => page.close().then(() => expect(faults).toEqual([])));
    await page.goto(url);
    await page.waitForSelector("#hex .line");
    const text = (selector) => soon(() => page.locator(selector).first().innerText());
    const row = (path) => `#tree [data-path="${path}"]`;
    async function enter(box, typed) {
      await page.fill(box, typed);
      await page.press(box, "Enter");
    }
    async function go(path) {
      await enter("#go-text", path);
      await text("#details-path").toBe(path);
    }
    return { page, text, row, enter, go };
  }

  test("pointing lights the other side to the bit, keys and searches move, and text stays text", {
    tags: "full",
  }, async () => {
    const { page, text, row, enter, go } = await open((await project(files()).view("log.ts", "a.log")).url);
    await text(row("records[1].text")).toContain(HOSTILE);
    await soon(() => page.locator("#hex .unread").count()).toBe(2);

    await page.click("#as-bits");
    await text("#hex .line").toContain("00000010 00100101");
    await page.hover(row("records[0].flags.high"));
    const high = await page.locator("#hex .pointed").first().boundingBox();
    await page.mouse.move(high.x + high.width - 3, high.y + 8);
    await text("#readout").toContain("records[0].flags.high = 1");
    await page.mouse.move(high.x + high.width + 3, high.y + 8);
    await text("#tree .pointed .label").toBe("low");
    await page.mouse.down();
    await page.mouse.up();
    await text("#details-bits mark").toBe("00101");

    await page.keyboard.press("ArrowRight");
    await text("#details-path").toBe("records[0].text.(length)");
    await go("records[0]");
    for (const key of ["ArrowLeft", "ArrowDown", "ArrowRight"]) await page.keyboard.press(key);
    await text("#details-path").toBe("records[1].flags");
    expect(await page.locator(row("records[0].text")).count()).toBe(0);

    for (const [by, typed, path] of [
      ["name", "low", "records[1].flags.low"],
      ["value", "hi", "records[0].text"],
      ["hex", "00 00", "gap"],
      ["text", "img", "records[1].text"],
    ]) {
      await page.selectOption("#search-by", by);
      await enter("#search-text", typed);
      await text("#details-path").toBe(path);
    }
    await enter("#search-text", "absent");
    await text("#readout").toBe("No match.");
  });

  test("an edit mends the length and the checksum, a misfit shows at its field, and the input stays", async () => {
    const box = project(files());
    const { page, text, row, enter, go } = await open((await box.view("log.ts", "a.log")).url);
    await go("records[0].flags.high");
    await enter("#value", "8");
    await text(`${row("records[0].flags.high")} .error`).toMatch(
      /^EncodeError: expected an unsigned integer of 3 bits, found 8/,
    );
    expect(await page.isVisible("#download")).toBe(false);
    await page.keyboard.press("Escape");
    await page.waitForSelector("#edits", { state: "hidden" });

    await go("records[0].text");
    await enter("#value", "hip");
    await text("#edits-text").toBe("1 edit: 3 bytes changed, and the file is 1 byte longer.");
    await page.waitForSelector("#hex .changed");
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    expect(download.suggestedFilename()).toBe("a.edited.log");
    expect([...readFileSync(await download.path())]).toEqual([
      2,
      0x25,
      3,
      104,
      105,
      112,
      4,
      ...files()["a.log"].slice(6),
    ]);
    expect(box.read("a.log")).toEqual(files()["a.log"]);
  });

  test("it follows each save with the same rows open, and keeps the last good tree", { tags: "full" }, async () => {
    const box = project(files());
    const { url, child } = await box.view("log.ts", "a.log");
    const { page, text, row } = await open(url);
    await page.click(`${row("records[0]")} .twist`);
    box.write("flags.ts", "export const flags = { high: 3,, };");
    await text("#problem").toMatch(/^flags\.ts:1: SyntaxError/);
    await text(row("records[1].flags.low")).toContain("31");

    box.write("draft", "export const flags = { high: 4, other: 4 };");
    renameSync(box.path("draft"), box.path("flags.ts"));
    await text(row("records[1].flags.other")).toContain("15");
    expect([await page.isVisible("#problem"), await page.locator(row("records[0].flags")).count()]).toEqual([false, 0]);

    box.write("a.log", files()["a.log"].slice(0, 10));
    await text("#failure-text").toContain("records[1].text: needed");
    await page.waitForSelector("#hex .fault");
    child.kill("SIGINT");
    await text("#gone").toContain("The server has gone");
  });

  test("--html: a ZIP's pointers and members, with no server, on a phone", { tags: "full" }, async () => {
    const value = new TextEncoder().encode("hello hello hello");
    const [extra, comment] = [new Uint8Array(), new Uint8Array()];
    const entry = { madeBy: 20, version: 20, flags: 0, modified: 0, attributes: 0, name: HOSTILE, extra, comment };
    const box = project({
      "a.zip": encode(zip, { entries: [{ ...entry, file: { content: { tag: "deflated", value } } }], comment }),
    });
    expect(box.run([example("zip.ts#zip"), "a.zip", "--html", "a.html"])).toMatchObject({ status: 0, stderr: "" });
    const { page, text, go } = await open(pathToFileURL(box.path("a.html")).href, 390);
    await go("entries[0].name");
    expect([await page.inputValue("#value"), await page.isVisible("#set")]).toEqual([JSON.stringify(HOSTILE), false]);
    await go("entries[0].offset");
    await page.keyboard.press("f");
    await text("#details-path").toBe("entries[0].file");
    await go("entries[0].file.content.value");
    await page.click("text=Show the 17 decoded bytes");
    await text("#hex .line").toMatch(/^0000 +68 65 6c 6c 6f .* hello/);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  });

  test("a list that is taller than any element can be scrolls to its end, and by single rows", {
    tags: "full",
  }, async () => {
    const grammar = 'import { array, rest, u8 } from "@bin/core"; export default array(u8, rest);';
    const { page, text, row } = await open(
      (await project({ "g.js": grammar, a: new Uint8Array(500_000) }).view("g.js", "a")).url,
    );
    await page.locator("#tree").evaluate((tree) => tree.scrollTo(0, tree.scrollHeight));
    await page.click(row("[499999]"));
    await text("#details-facts").toContain("1 byte at 0x7a11f");
    const top = async () => (await page.locator(row("[499990]")).boundingBox()).y;
    const before = await top();
    await page.mouse.wheel(0, -44);
    await soon(top).toBe(before + 44);
  });
});
