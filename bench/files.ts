/** Any instance file: each site's time, and where it is small enough, its count by the other exact methods. */

import { Command } from "commander";
import { peakMegabytes } from "../infra/local/peak-memory.ts";
import { loadUpload } from "../lib/cli/upload.ts";
import { addUploadOptions } from "../lib/cli/upload-options.ts";
import { readUpload } from "../lib/input/read.ts";
import { type AntennaSite, clientCount, type RectangleSite } from "../lib/model/instance.ts";
import { remainderOf } from "../lib/planning/group/covered.ts";
import { rectanglePoints } from "../lib/planning/group/rectangles.ts";
import { planSite } from "../lib/planning/plan-site.ts";
import { reachOf } from "../lib/planning/reach.ts";
import type { Points } from "../lib/solver/cover/points.ts";
import { check, duration, figure, median, section } from "./measure.ts";
import { byHighs, byPaper } from "./peers.ts";
import { solveWhole } from "./problems.ts";

const MOST_FOR_PAPER = 100;
const MOST_FOR_HIGHS = 1000;

/** Takes the arguments of `beamplan solve`. */
export async function benchFiles(args: string[], sort: number): Promise<void> {
  const command = addUploadOptions(new Command("npm run bench --").argument("<path...>")).parse(args, {
    from: "user",
  });
  const { sites } = await readUpload(await loadUpload(command.args, command.opts()));
  const row = section(command.args.join(" "), [
    "Site",
    "Clients",
    "Beams",
    "Status",
    "Time",
    "Sorts",
    "Peers on the plain cover",
  ]);
  for (const site of sites) {
    const times: number[] = [];
    let result = await planSite(site);
    while (times.length < 5) {
      const start = performance.now();
      result = await planSite(site);
      times.push(performance.now() - start);
    }
    const peers: string[] = [];
    if (site.kind !== "invalid") {
      const { size, x, w, period } = mainPoints(site);
      const problem = { x: x.slice(0, size), w: w.slice(0, size), period };
      for (const [most, byPeer] of [
        [MOST_FOR_PAPER, byPaper],
        [MOST_FOR_HIGHS, byHighs],
      ] as const) {
        if (size === 0 || size > most) continue;
        const least = solveWhole(problem).count;
        const { name, count, ms } = await byPeer(problem);
        check(
          (count ?? least) === least,
          `${name} needs ${count} beams on site ${site.id}, and exact ${least}`,
        );
        peers.push(`${name}: ${count === undefined ? "no proof in " : ""}${duration(ms)}`);
      }
    }
    row(
      site.id,
      clientCount(site),
      result.count,
      result.status,
      duration(median(times)),
      median(times) / sort,
      peers.join("; "),
    );
  }
  console.log(`\nPeak memory, the peers' included: ${figure(peakMegabytes())} MB`);
}

/** What the site's main search is given. */
function mainPoints(site: AntennaSite | RectangleSite): Points {
  if (site.kind === "rectangles") return rectanglePoints(site);
  const reach = reachOf(site);
  return remainderOf(reach, reach.installed).points;
}
