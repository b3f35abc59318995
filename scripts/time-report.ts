/** Prints the size of each report.html given, and how long it takes from opening it to its first full frame. */
import { statSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { launchChromium } from "../test/browser/chromium.ts";

const RUNS = 5;
const browser = await launchChromium();
for (const file of process.argv.slice(2)) {
  const times: number[] = [];
  for (let run = 0; run < RUNS; run++) {
    const page = await browser.newPage();
    await page.goto(pathToFileURL(file).href);
    await page.evaluate(() => new Promise((painted) => requestAnimationFrame(() => setTimeout(painted))));
    times.push(await page.evaluate(() => performance.now()));
    await page.close();
  }
  const median = times.sort((a, b) => a - b)[RUNS >> 1];
  console.log(
    `${file}: ${(statSync(file).size / 1e6).toFixed(1)} MB, opens in ${(median / 1000).toFixed(1)} s`,
  );
}
await browser.close();
