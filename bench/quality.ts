/**
 * `npm run bench -- quality [--build DIST/index.js] [--only PATTERN] [--seeds 1,2,4]`: how good the plans are.
 * It calls only `solve` and `verify`, so `--build` can name any release. `--only` picks rows by their first cell.
 */
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import type * as beamplan from "../lib/index.ts";
import { check, duration, figure, here, section } from "./measure.ts";
import { FAMILIES, type Family, problemOf } from "./quality-families.ts";
import type { Layout } from "./quality-networks.ts";
import { changesFrom, type Score, scoreOf } from "./quality-score.ts";

const SEEDS = "1,2,4";
const SIZES: Omit<Layout, "seed">[] = [
  { landscape: "towns", masts: 30, clients: 1200 },
  { landscape: "city", masts: 50, clients: 1300 },
  { landscape: "one mast", masts: 1, clients: 2000 },
];

interface Run extends Score {
  /** Processor time, without that of a previous plan. */
  ms: number;
  notes: string[];
}

export async function benchQuality(args: string[] = []): Promise<void> {
  const type = "string";
  const { values } = parseArgs({ args, options: { build: { type }, only: { type }, seeds: { type } } });
  const seeds = (values.seeds ?? SEEDS).split(",").map(Number);
  if (!seeds.every(Number.isInteger))
    throw new Error(`--seeds ${values.seeds} is not a list such as ${SEEDS}.`);
  const rows = SIZES.flatMap((size) =>
    FAMILIES.filter(({ landscapes }) => landscapes.includes(size.landscape)).flatMap((family) =>
      seeds.map((seed) => ({
        name: `${size.landscape}, ${family.name}, seed ${seed}`,
        family,
        layout: { ...size, seed },
      })),
    ),
  );
  const chosen = rows.filter(({ name }) => new RegExp(values.only ?? "").test(name));
  if (chosen.length === 0)
    throw new Error(`No row matches --only ${values.only}. Rows have names such as "${rows[0].name}".`);
  const library: typeof beamplan = await import(pathToFileURL(values.build ?? here("../lib/index.ts")).href);

  const headers = ["Network", "Value", "Bound", "Gap", "Served", "Median link", "Processor time", "Notes"];
  const row = section("Quality of plans", headers);
  const runs: Run[] = [];
  for (const { name, family, layout } of chosen) {
    const run = await measure(library, family, layout);
    runs.push(run);
    const { value, bound, gap, served, medianLink, ms, notes } = run;
    row(name, value, bound, percent(gap), served, `${figure(medianLink)} m`, duration(ms), notes.join("; "));
  }
  const total = (of: (run: Run) => number): number => runs.reduce((sum, run) => sum + of(run), 0);
  const sizes = SIZES.map(({ landscape, masts, clients }) => `${landscape} ${masts} and ${figure(clients)}`);
  console.log(
    `\nThe value is the demand served under a budget, else the cost, else the beams. Masts and clients: ${sizes.join("; ")}.`,
  );
  console.log(
    `The mean gap is ${percent(total(({ gap }) => gap) / runs.length)}, and the time in all ${duration(total(({ ms }) => ms))}.`,
  );
  const refused = chosen.filter((_, index) => runs[index].notes.some((note) => note.startsWith("verify")));
  check(refused.length === 0, `verify refuses ${refused.map(({ name }) => name).join("; ")}`);
}

async function measure({ solve, verify }: typeof beamplan, family: Family, layout: Layout): Promise<Run> {
  const { problem, before } = problemOf(family, layout);
  const previous = before && (await solve(before));
  const start = process.cpuUsage();
  const result = await solve(problem, { previous });
  const { user, system } = process.cpuUsage(start);
  const score = scoreOf(problem, result);
  const changes = previous && changesFrom(previous, result);
  const fault = (await verify(problem, result)).find((each) => !each.includes(": it failed,"));
  const notes = [
    score.failedSites > 0 && `${score.failedSites} of the masts failed`,
    changes && `${changes.kept} of ${changes.of} beams kept, ${changes.moved} clients moved`,
    result.channels && `${result.channels.conflicts} clients in conflict`,
    fault && `verify: ${fault}`,
  ];
  return { ...score, ms: (user + system) / 1000, notes: notes.filter((note) => typeof note === "string") };
}

function percent(share: number): string {
  return `${(100 * share).toFixed(1)}%`;
}
