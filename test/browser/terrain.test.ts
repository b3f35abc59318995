import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { filesIn, scratch } from "../adapters/scratch.ts";
import { launchChromium } from "./chromium.ts";

test("the example's report draws the relief, and the profiles of hidden clients and tight links", async () => {
  const out = scratch();
  execFileSync(process.execPath, ["dist/beamplan.js", "solve", "examples/valley", "--out", out], {
    stdio: "pipe",
  });
  const [hilltop] = JSON.parse(filesIn(out)["result.json"]).sites;
  const hidden = hilltop.unreachable.filter(({ raise }) => raise).sort((a, b) => a.raise - b.raise);
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ offline: true });
  await page.goto(pathToFileURL(join(out, "report.html")).href);

  const relief = await page.locator("svg image").first().getAttribute("href");
  const width = await page.evaluate(async (src) => {
    const image = Object.assign(new Image(), { src });
    await image.decode();
    return image.naturalWidth;
  }, relief);
  expect(width).toBeGreaterThan(500);

  const sheet = page.getByRole("article", { name: "hilltop", exact: true });
  expect(await sheet.innerText()).toContain("antennas 30 m up");
  const captions = (kind) => sheet.locator(`figure.${kind} figcaption`).allTextContents();
  const blocked = await captions("bad");
  expect(blocked).toHaveLength(hidden.length);
  const { id, obstacle, raise } = hidden.at(-1);
  expect(blocked.at(-1)).toBe(
    `${id} blocked ${obstacle.toLocaleString("en-US")} m out; needs ${raise} m more height`,
  );
  await page.getByRole("searchbox").fill("hidden");
  expect(await page.getByRole("article").first().getAttribute("aria-label")).toBe("hilltop");
  expect(await captions("good")).toEqual(
    new Array(6).fill(expect.stringMatching(/^home-\d+ clears by [\d.]+ m$/)),
  );
});
