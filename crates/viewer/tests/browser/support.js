// Records programs with the binary that `LAMELLA` names, and opens their pages in Chromium.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const folder = mkdtempSync(join(tmpdir(), "lamella-"));
const browser = await chromium.launch({
  executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
  // Chromium has no sandbox for root.
  chromiumSandbox: process.getuid?.() !== 0,
  args: ["--disable-gpu", "--disable-quic"],
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** @typedef {{name: string, text: string, flags?: string[], input?: string}} Program */

/** @type {(program: Program, words: string[]) => {status: number | null, stdout: string}} */
function trace({ name, text, flags = [], input = "" }, words) {
  writeFileSync(join(folder, name), text);
  const options = { cwd: folder, input, maxBuffer: 1 << 28 };
  const run = spawnSync(String(process.env.LAMELLA), ["trace", ...words, ...flags, name], options);
  assert.ifError(run.error);
  return { status: run.status, stdout: String(run.stdout) };
}

/**
 * The steps that `trace --json` gives.
 * @type {(program: Program, ...words: string[]) => {step: number, rule: string, why: string}[]}
 */
export const transitions = (program, ...words) =>
  trace(program, ["--json", ...words])
    .stdout.trim()
    .split("\n")
    .map((line) => JSON.parse(line));

/** A page in the browser. */
class Tab {
  /** @param {import("playwright-core").Page} page */
  constructor(page) {
    this.page = page;
  }

  /** @param {string} selector */
  text = (selector) =>
    this.page
      .locator(selector)
      .first()
      .evaluate((it) => it.textContent ?? "");

  /** Waits until the page has drawn, and gives its step. */
  async step() {
    await this.page.waitForSelector("body[data-step]:not([aria-busy])");
    return Number(await this.page.getAttribute("body", "data-step"));
  }

  /** @param {string} key */
  async press(key) {
    await this.page.keyboard.press(key);
    return this.step();
  }

  /** @param {string} selector */
  async click(selector) {
    await this.page.locator(selector).first().click();
    return this.step();
  }

  /** @param {number} step */
  async jump(step) {
    await this.page.fill("#step", String(step));
    return this.press("Enter");
  }

  /**
   * Clicks the chart, at a share of its plot's width.
   * @param {number} share
   */
  async clickChart(share) {
    await this.page.locator("#chart").scrollIntoViewIfNeeded();
    const { x, y, width } = await this.page
      .locator("#chart .grid")
      .first()
      .evaluate((it) => it.getBoundingClientRect().toJSON());
    await this.page.mouse.click(x + share * width, y - 10);
    return this.step();
  }
}

/**
 * Records a program and opens its page. The test fails if the page logs or requests anything.
 * @param {import("node:test").TestContext} test
 * @param {Program} program
 * @param {number} status
 */
export async function open(test, program, status = 0) {
  const path = join(folder, `${program.name}.html`);
  assert.equal(trace(program, ["--html", path]).status, status);
  const address = pathToFileURL(path).href;
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  /** @type {string[]} */
  const faults = [];
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(String(error.stack)));
  page.on("request", (it) => it.url().startsWith(address) || faults.push(it.url()));
  test.after(async () => {
    await page.close();
    assert.deepEqual(faults, []);
  });
  await page.goto(address);
  const tab = new Tab(page);
  await tab.step();
  return { tab, page, address, bytes: statSync(path).size };
}

/** In the page: whatever overlaps, leaves its box, or makes the page scroll sideways. */
export function blemishes() {
  const found = [];
  /** @type {(root: ParentNode, selector: string) => DOMRect[]} */
  const boxes = (root, selector) =>
    [...root.querySelectorAll(selector)]
      .map((it) => it.getBoundingClientRect())
      .filter((it) => it.width > 0);
  /** @type {(a: DOMRect, b: DOMRect) => boolean} */
  const meet = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
  for (const selector of [
    ".card",
    ".outline",
    "#heap text",
    "#chart text:not(.band-number), #legend li",
  ]) {
    const all = boxes(document, selector);
    if (all.some((a, at) => all.slice(0, at).some((b) => meet(a, b)))) found.push(selector);
  }
  for (const object of document.querySelectorAll(".object")) {
    const [outline] = boxes(object, ".outline");
    const leaves = boxes(object, "text").some(
      (it) => it.left < outline.left || it.right > outline.right,
    );
    if (leaves) found.push(object.textContent);
  }
  for (const card of document.querySelectorAll(".card, html")) {
    if (card.scrollWidth > card.clientWidth + 1)
      found.push(`the width of ${card.className || "the page"}`);
  }
  return found;
}
