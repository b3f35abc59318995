/** How large the report's page grows, and how long it takes to open. */
import { statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchChromium } from "../test/browser/chromium.ts";
import { CLI, inScratch } from "./commands.ts";
import { writeNetwork } from "./families.ts";
import { duration, median, runProcess, section } from "./measure.ts";

const SHAPES = [
  { sites: 1, clientsPerSite: 1_000_000 },
  { sites: 10_000, clientsPerSite: 200 },
];

export async function benchReports(shapes = SHAPES): Promise<void> {
  const row = section("Reports", ["Masts", "Clients", "`batch`", "`report.html`, MB", "Opens in"]);
  for (const shape of shapes) {
    await inScratch(async (folder) => {
      const [input, out] = [join(folder, "network"), join(folder, "out")];
      writeNetwork(input, { ...shape, seed: 1 });
      const { ms } = runProcess([process.execPath, CLI, "batch", input, "--out", out]);
      const page = join(out, "report.html");
      const opening = duration(await openingMs(page));
      row(shape.sites, shape.sites * shape.clientsPerSite, duration(ms), statSync(page).size / 1e6, opening);
    });
  }
}

/** Until the page has loaded and its script has run. */
async function openingMs(path: string): Promise<number> {
  const browser = await launchChromium();
  try {
    const times: number[] = [];
    while (times.length < 3) {
      const page = await browser.newPage();
      const start = performance.now();
      await page.goto(pathToFileURL(path).href);
      times.push(performance.now() - start);
      await page.close();
    }
    return median(times);
  } finally {
    await browser.close();
  }
}
