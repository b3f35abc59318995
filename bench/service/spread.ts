/** A hard site through the local stack: spread unasked, and then kept whole by `shards: 1`. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { sum } from "../../lib/model/sum.ts";
import { logUniformLine } from "../families.ts";
import { check, duration, figure, section } from "../measure.ts";
import { withService } from "./stack.ts";

export async function benchSpread(sizes = [30_000]): Promise<void> {
  const row = section("A site that nests at every scale, on a circle", [
    "Points",
    "Unsharded",
    "Shards",
    "Before them",
    "Mean shard",
    "Longest shard",
    "Finishing",
    "Unsharded over the longest path",
  ]);
  await withService(async ({ folder, run }) => {
    for (const size of sizes) {
      const { x, w } = logUniformLine(size);
      const points = Array.from(x, (at, point) => [at, 1 / w[point]]);
      const path = join(folder, "hard.json");
      writeFileSync(path, JSON.stringify({ area: 1, period: size, points }));
      const [spread, whole] = [await run("submit", path), await run("submit", path, "--shards", "1")];
      check(spread.summary.beams === whole.summary.beams, "shards change the count");

      const msOf = ({ invocations }: typeof spread, kind?: string): number[] =>
        invocations
          .filter(({ name, bodies }) => name === "solve" && JSON.parse(bodies[0]).kind === kind)
          .map(({ cpuSeconds = 0 }) => 1000 * cpuSeconds);
      const [[unsharded], [before], shards, [finish]] = [
        msOf(whole),
        ...[undefined, "shards", "finish"].map((kind) => msOf(spread, kind)),
      ];
      check(shards.length > 1, "the site was not spread");
      const longest = Math.max(...shards);
      row(
        size,
        duration(unsharded),
        shards.length,
        ...[before, sum(shards) / shards.length, longest, finish].map(duration),
        `${figure(unsharded / (before + longest + finish))}×`,
      );
    }
  });
}
