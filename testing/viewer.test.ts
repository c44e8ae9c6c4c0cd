// Drives the page of iq view in Chromium.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { browserPath, launchBrowser } from "./browser.js";
import { HANG_MS } from "./hang.js";
import { sample, sandbox } from "./run-iq.js";
import { mockReceiver, startViewer, writeSparse } from "./run-viewer.js";

const soon = (read) => expect.poll(read, { timeout: HANG_MS / 2, interval: 30 });

describe.skipIf(!browserPath)("the viewer, in Chromium", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  /** The test fails if the page throws, breaks its policy, or asks anyone but its server for anything. */
  async function open(box, args, viewport = { width: 1200, height: 720 }) {
    const server = await startViewer(box, args);
    const page = await browser.newPage({ viewport });
    page.setDefaultTimeout(HANG_MS / 2);
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => /Policy|Trusted/.test(message.text()) && faults.push(message.text()));
    page.on(
      "request",
      (request) =>
        request.url().startsWith(server.url) || request.url().startsWith("blob:") || faults.push(request.url()),
    );
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    // What the page says while it works may be gone before a test could look.
    await page.addInitScript(() => {
      window.notes = [];
      new MutationObserver(() => {
        const note = document.querySelector("#picture-note:not([hidden])");
        if (note) window.notes.push([note.textContent, document.body.ariaBusy]);
      }).observe(document, { subtree: true, childList: true });
    });
    await page.goto(server.url);
    if (args[0] !== "-") await page.waitForSelector("body[aria-busy]");

    /** The point at these shares of a chart's width and height, from its bottom left corner. */
    async function at(id, right, up) {
      const { x, y, width, height } = await page.locator(`#${id}`).boundingBox();
      const [left, margin] = viewport.width > 620 ? [92, 82] : [58, 46];
      return [x + left + right * (width - left - margin), y + 3 + (1 - up) * (height - 27)];
    }
    return {
      ...server,
      page,
      text: (selector) => page.locator(selector).innerText(),
      hover: async (...place) => page.mouse.move(...(await at(...place))),
      /** The numbers that the URL keeps under a name. */
      kept: (name) => new URLSearchParams(new URL(page.url()).hash.slice(1)).get(name)?.split(",").map(Number),
      async drag(id, from, to) {
        await page.mouse.move(...(await at(id, ...from)));
        await page.mouse.down();
        await page.mouse.move(...(await at(id, ...to)), { steps: 2 });
        await page.mouse.up();
      },
      async brightness(id, right, up) {
        const [point, { x, y }] = [await at(id, right, up), await page.locator(`#${id}`).boundingBox()];
        const read = (canvas, [left, top]) =>
          Math.max(
            ...canvas
              .getContext("2d")
              .getImageData(left - 2, top - 2, 5, 5)
              .data.filter((_, index) => index % 4 === 0),
          );
        return page.locator(`#${id}`).evaluate(read, [Math.round(point[0] - x), Math.round(point[1] - y)]);
      },
    };
  }

  const near = (values, ...margins) =>
    values.map((value, index) => ({ asymmetricMatch: (found) => Math.abs(found - value) <= margins[index >> 1] }));

  test("draws the capture on true axes, pans and zooms, and keeps the view in the URL", async () => {
    const { page, text, hover, kept, drag, brightness } = await open(sandbox(), [sample]);
    expect(await text("#title")).toBe("demo_433.92M_250k.cu8");
    // The sample has a wide signal 25 kHz below the centre, at 0.49 s of its 0.56.
    await soon(() => brightness("spectrogram", 0.875, 0.4)).toBeGreaterThan(220);
    expect(await brightness("spectrogram", 0.875, 0.6)).toBeLessThan(150);
    await hover("spectrogram", 0.875, 0.4);
    await soon(() => text("#readout")).toMatch(/^0\.4(89|90)\d s +· +433\.89[45]\d* MHz +· +−[123]\d\.\d dBFS$/);

    await hover("spectrogram", 0.25, 0.5);
    await page.mouse.wheel(0, -500);
    await soon(() => kept("view")).toEqual(near([26_250, 61_250, -0.5, 0.5], 300, 0));
    await drag("spectrogram", [0.6, 0.5], [0.4, 0.5]);
    await soon(() => kept("view")).toEqual(near([33_250, 68_250, -0.5, 0.5], 400, 0));
    await page.mouse.wheel(-696, 0);
    await soon(() => kept("view")).toEqual(near([0, 35_000, -0.5, 0.5], 1, 0));
    for (const key of ["ArrowRight", "+", "Shift+ArrowUp", "ArrowUp"]) await page.keyboard.press(key);
    await soon(() => kept("view")).toEqual(near([15_750, 33_250, -0.15, 0.35], 1, 1e-6));
    await drag("overview", [0.5, 0.5], [0.875, 0.5]);
    await soon(() => kept("view")).toEqual(near([113_750, 131_250, -0.15, 0.35], 300, 1e-6));

    await page.selectOption("#fft", "64");
    await page.locator("#limit-low").fill("0");
    await soon(() => [kept("fft"), kept("limits")]).toEqual([[64], [0, 1]]);
    await page.reload();
    await soon(() => page.inputValue("#fft")).toBe("64");
    await page.waitForSelector("body[aria-busy=false]");
    expect(await brightness("spectrogram", 0.5, 0.1)).toBeLessThan(10);
    await page.click("#limits-auto");
    await soon(() => brightness("spectrogram", 0.5, 0.1)).toBeGreaterThan(220);

    for (let presses = 0; presses < 12; presses++) await page.keyboard.press("+");
    await soon(() => Math.round(kept("view")[1] - kept("view")[0])).toBe(16);
  });

  test("traces a selection, measures it, and exports what the command writes", { tags: "full" }, async () => {
    const box = sandbox();
    const { page, text, hover, kept, drag } = await open(box, [sample]);
    await page.keyboard.down("Shift");
    await drag("spectrogram", [0.8, 0.88], [0.9, 0.96]);
    await page.keyboard.up("Shift");
    await soon(() => kept("selection")).toEqual(near([112_000, 126_000, 0.38, 0.46], 300, 0.005));
    // A faint carrier lies in that band, 105 kHz above the centre.
    await hover("traces", 0.5, 0.62);
    await soon(() => text("#readout")).toMatch(/^0\.47[56]\d* s +· +434\.02\d+ MHz$/);

    await drag("traces", [0.25, 0.9], [0.75, 0.9]);
    await page.fill("#symbols", "28");
    expect(Number.parseFloat(await text("#cursor-time"))).toBeCloseTo(28, 0);
    expect(await text("#cursor-rate")).toMatch(/^(9[89]\d(\.\d)? |1(\.0[01]\d?)? k)Bd$/);
    await page.check("[value=measure]");
    await drag("spectrogram", [0.3, 0.2], [0.3, 0.6]);
    expect(await text("#cursor-band")).toMatch(/^(99|100)(\.\d+)? kHz apart$/);

    await page.check("[value=export]");
    await page.selectOption("#format", "cs16");
    await soon(() => text("#command")).toContain(".cs16");
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    expect(box.shell(await page.textContent("#command")).status).toBe(0);
    expect(readFileSync(await download.path())).toEqual(readFileSync(box.path(download.suggestedFilename())));
  });

  test("steps through bursts, reads their bits, and plays their sound", { tags: "full" }, async () => {
    const box = sandbox();
    const { page, text } = await open(box, [sample]);
    await soon(() => text("#bursts output")).toBe("5");
    for (const key of ["n", "n", "p"]) await page.keyboard.press(key);
    expect(await text("#bursts output")).toBe("1 of 5");
    const channel = ["--length", "22000", "--shift", "30k", "--resample", "25k"];
    const [row] = JSON.parse(box.iq(["pulses", sample, ...channel, "--json"]).stdout).rows;
    expect(row.length).toBeGreaterThan(20);
    await soon(() => text("#bits-tab")).toContain(row);

    await page.check("[value=sound]");
    await page.selectOption("#mode", "am");
    await page.click("#listen");
    const seconds = Number.parseFloat(await text("#selection-facts dd >> nth=0")) / 1000;
    await soon(() => page.locator("#audio").evaluate((audio) => audio.duration)).toBeCloseTo(seconds, 3);
  });

  test("takes a rate, a gap and a coding, reads bits at the cursors, and resizes the traces", {
    tags: "full",
  }, async () => {
    const box = sandbox();
    box.iq([
      "generate",
      "a.cu8",
      "--length",
      "0.2s",
      "--noise",
      "-40",
      "--packet",
      "30k:-6:20ms:ook:pwm:400us:0xa5c396",
    ]);
    const { page, text } = await open(box, ["a.cu8"]);
    const type = (name, value) => page.fill(name, value).then(() => page.keyboard.press("Enter"));
    await type("#flag-rate", "2,5M");
    await soon(() => text("aside")).toContain("write it as 2.5M");
    await type("#flag-rate", "250k");
    await type("#flag-freq", "433.92M");
    await soon(() => text("#bursts ol")).toMatch(/^0\.020\d s\s+\S+ ms\s+433\.950 MHz\s+\d+ dB$/);
    await page.click("#bursts li button");
    await soon(() => text("#bits-tab")).toContain("a5 c3 96");
    await page.selectOption("#coding", "pcm");
    await soon(() => text("#packets h3")).toContain("PCM");
    const [row] = (await text("#packets > code")).match(/^.{40}/);
    await type("#flag-gap", "100us");
    await soon(() => text("#bursts output")).toBe("24");

    await soon(() => page.url()).toContain("gap=100us");
    await page.goto(`${page.url()}&times=5000,9000&symbols=40`);
    await page.reload();
    await soon(() => text("#symbol-bits code")).toBe(row);
    expect(await text("#subtitle")).toMatch(/^433\.92\sMHz.*250\skS/);

    const height = async () => (await page.locator("#traces").boundingBox()).height;
    const [before, { x, y }] = [await height(), await page.locator("#divider").boundingBox()];
    await page.mouse.move(x + 99, y + 4);
    await page.mouse.down();
    await page.mouse.move(x + 99, y - 116);
    await page.mouse.up();
    expect(Math.abs((await height()) - before - 120)).toBeLessThan(2);
  });

  test("follows a pipe, holds still when touched, returns to now, and stays when it ends", async () => {
    const bytes = readFileSync(sample);
    const { page, child, text, hover, kept, brightness } = await open(sandbox(), [
      "-",
      "-s",
      "250k",
      "--keep",
      "1.12s",
    ]);
    // The sample has a wide signal 25 kHz below the centre, at 0.49 s of its 0.56. The view holds two copies.
    const isLit = async (right) => (await brightness("spectrogram", right, 0.4)) > 200;
    const lit = async () => [await isLit(0.4375), await isLit(0.9375)];
    child.stdin.write(bytes);
    await soon(lit).toEqual([false, true]);
    await soon(() => text("#bursts output")).toBe("5");
    child.stdin.write(Buffer.alloc(bytes.length, 127));
    await soon(lit).toEqual([true, false]);

    await hover("spectrogram", 0.75, 0.1);
    await page.mouse.down();
    await page.mouse.up();
    child.stdin.write(bytes);
    await soon(() => text("#bursts li:last-child")).toMatch(/^1\.57/);
    await soon(() => kept("view")).toEqual(near([0, 280_000], 1500).concat(-0.5, 0.5));
    expect([await lit(), await text("#now"), await text("#bursts output")]).toEqual([
      [true, false],
      "Back to now (L)",
      expect.stringMatching(/^5/),
    ]);
    await page.keyboard.press("l");
    await soon(lit).toEqual([false, true]);
    await hover("spectrum", 0.4, 0.5);
    await soon(() => text("#readout")).toMatch(/^−2[45]\.\d+ kHz.*peak −[12]\d\.\d dBFS$/);

    child.stdin.end();
    await soon(() => text("#now")).toBe("The input has ended");
    await page.click("#bursts li button");
    await soon(() => text("#bits-tab")).toContain("Manchester");
  });

  test("tunes a receiver, keeps its frequencies true, and plays the signal that is clicked", {
    tags: "full",
  }, async () => {
    const { args, commands } = await mockReceiver();
    const { page, text, hover } = await open(sandbox(), args);
    await page.evaluate(() => {
      const { start } = AudioBufferSourceNode.prototype;
      AudioBufferSourceNode.prototype.start = function (when) {
        window.played = (window.played ?? 0) + this.buffer.duration;
        start.call(this, when);
      };
    });
    const LOUD = /^433\.9(49|50|51) MHz +· +−\d\.\d dBFS/;
    await hover("spectrum", 0.625, 0.5);
    await soon(() => text("#readout")).toMatch(LOUD);
    await hover("spectrum", 0.62, 0.5);
    await page.mouse.down();
    await page.mouse.up();
    expect(await page.inputValue("#heard")).toBe("433.95M");
    await soon(() => page.evaluate(() => window.played)).toBeGreaterThan(0.2);

    await page.fill("#tune-freq", "2.4G");
    await page.keyboard.press("Enter");
    await soon(() => text("#live-note")).toContain("beyond the R820T");
    const listens = page.waitForRequest(/listen\?offset=-0\.25&/);
    await page.fill("#tune-freq", "434.206M");
    await page.keyboard.press("Enter");
    await listens;
    await hover("spectrum", 0.25, 0.5);
    await soon(() => text("#readout")).toMatch(LOUD);
    expect(commands.at(-1)).toEqual([1, 434.206e6]);
  });

  test("shows names, annotations and warnings as text, retunes truly, and fits a phone", { tags: "full" }, async () => {
    const box = sandbox();
    const markup = "<img src=x onerror=alert(1)>";
    copyFileSync(sample, box.path(`${markup}.sigmf-data`));
    writeFileSync(box.path(`${markup}.sigmf-data`), "x", { flag: "a" });
    const metadata = {
      global: {
        "core:datatype": "cu8",
        "core:version": "1.2.0",
        "core:sample_rate": 250e3,
        "core:description": markup,
      },
      captures: [0, 70_000].map((start, index) => ({
        "core:sample_start": start,
        "core:frequency": [100e6, 200e6][index],
      })),
      annotations: [
        {
          "core:sample_start": 80_000,
          "core:sample_count": 9000,
          "core:label": markup,
          "core:freq_lower_edge": 200.025e6,
          "core:freq_upper_edge": 200.05e6,
        },
      ],
    };
    writeFileSync(box.path(`${markup}.sigmf-meta`), JSON.stringify(metadata));
    const { page, text, hover, kept } = await open(box, [`${markup}.sigmf-meta`], { width: 360, height: 740 });
    for (const selector of ["#title", "#facts", "#annotations"]) expect(await text(selector)).toContain(markup);
    await soon(() => text("#warnings")).toContain("middle of a sample");
    expect(await page.locator("img").count()).toBe(0);
    await hover("spectrogram", 0.75, 0.7);
    await soon(() => text("#readout")).toMatch(/200\.0(49|50)\d* MHz/);
    await page.click("#annotations li button");
    await soon(() => kept("selection")).toEqual([80_000, 89_000, 0.1, 0.2]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  });

  test("says that a coarse view is sampled, refines it until a short burst shows, and says when the server has gone", {
    tags: "full",
  }, async () => {
    const box = sandbox();
    writeSparse(box.path("long.cs8"), 2 ** 25, 0.90625 * 2 ** 25 + 7000);
    const { page, text, child, brightness } = await open(box, ["long.cs8", "--floor", "-40"]);
    await soon(() => page.evaluate(() => window.notes[0])).toEqual([expect.stringMatching(/^Sampled.*\d%$/), "true"]);
    await page.waitForSelector("#picture-note", { state: "hidden" });
    await soon(() => brightness("spectrogram", 0.9065, 0.75)).toBeGreaterThan(220);

    child.kill("SIGINT");
    await soon(() => text("#banner")).toContain("The server has gone");
  });
});
