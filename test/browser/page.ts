/** Opens reports in one Chromium for each test file. */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { hill, render } from "../report/fixtures.ts";
import { launchChromium } from "./chromium.ts";

let browser: Browser;
let folder: string;
export let page: Page;
let faults: string[];

beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), "beamplan-report-"));
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

// Whatever a test did, the page logged no error and asked for nothing but itself.
afterEach(async () => {
  await page.close();
  expect(faults).toEqual([]);
});

export const PHONE = { viewport: { width: 360, height: 700 }, isMobile: true, hasTouch: true };

export function open(pairs, { device, hash, ...options } = {}) {
  return show(render(pairs, options)["report.html"], { device, hash });
}

export async function show(report, { device, hash = "" } = {}) {
  const file = join(folder, "report.html");
  const address = pathToFileURL(file).href;
  writeFileSync(file, report);
  faults = [];
  page = await browser.newPage({ viewport: { width: 1300, height: 900 }, offline: true, ...device });
  page.on("console", (message) => faults.push(message.text()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url() === address || faults.push(request.url()));
  await page.goto(address + hash);
}

export const sheet = (id) => page.getByRole("article", { name: id, exact: true });
export const rowsOf = (name) => page.getByRole("table", { name, exact: true }).locator("tbody tr");
export const cellsOf = (name) =>
  rowsOf(name).evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
export const listed = () => rowsOf("Sites").locator("th").allTextContents();
export const sites = (count) =>
  Array.from({ length: count }, (_, n) => hill(`site ${n + 1}`, { position: { lat: 40, lon: n / 10 } }));

/** The text of each page of the PDF, by Poppler. */
export async function printed(format = "A4") {
  const input = await page.pdf({ format });
  const text = execFileSync("pdftotext", ["-layout", "-", "-"], { input, encoding: "utf8" });
  return text
    .split("\f")
    .slice(0, -1)
    .map((each) => each.trim().replace(/ +/g, " "));
}
