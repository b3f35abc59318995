/** What a night costs when nothing has changed, and when one client has, against the first. */
import { join } from "node:path";
import { check, duration, figure, section } from "../measure.ts";
import { landscapeOf } from "../networks.ts";
import { cpuMsOf, withService } from "./stack.ts";
import { writeHills, writeLandscape } from "./uploads.ts";

const CASES = {
  "nearest masts": { masts: 2000, settings: {} },
  "a network": { masts: 100, settings: { assign: "best" } },
  "on terrain": { masts: 500, settings: { mastHeight: 30, clientHeight: 6 } },
};
const CLIENTS_EACH = 200;

export async function benchNights(names = Object.keys(CASES) as (keyof typeof CASES)[]): Promise<void> {
  const row = section("Nights through the local stack", [
    "Export",
    "Masts",
    "Clients",
    "First night",
    "Unchanged",
    "Ratio",
    "Ratio of CPU time",
    "One client fewer",
  ]);
  await withService(async ({ folder, beamplan, run }) => {
    // Starts every function's processes, which would otherwise count against the first night.
    writeLandscape(join(folder, "warm-up"), landscapeOf("towns", 50, 5000));
    await run("submit", join(folder, "warm-up"));

    for (const [index, name] of names.entries()) {
      const { masts, settings } = CASES[name];
      const [exported, landscape] = [`export-${index}`, landscapeOf("towns", masts, masts * CLIENTS_EACH)];
      const night = async () => {
        writeLandscape(join(folder, exported), landscape, settings);
        if ("mastHeight" in settings) writeHills(join(folder, exported));
        await beamplan("submit", join(folder, exported), "--nightly");
        return run("nightly", exported);
      };
      const [first, unchanged] = [await night(), await night()];
      check(unchanged.summary.beams === first.summary.beams, "an unchanged night has another plan");
      landscape.clients.pop();
      const changed = await night();
      row(
        name,
        masts,
        first.summary.clients,
        ...[first, unchanged].map(({ ms }) => duration(ms)),
        figure(unchanged.ms / first.ms),
        figure(cpuMsOf(unchanged) / cpuMsOf(first)),
        duration(changed.ms),
      );
    }
  });
}
