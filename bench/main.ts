/**
 * `npm run bench [-- SECTION…]`, or `npm run bench -- FILE [FLAGS]` for an instance of your own. The section `quality`
 * takes flags too, when it is the only one named.
 */

import { availableParallelism, cpus } from "node:os";
import { benchCapacity } from "./capacity.ts";
import { benchCommands, benchCores } from "./commands.ts";
import { benchFiles } from "./files.ts";
import { duration, sortMs } from "./measure.ts";
import { benchPackings } from "./packings.ts";
import { benchPeers } from "./peers.ts";
import { benchPrevious } from "./previous.ts";
import { benchQuality } from "./quality.ts";
import { benchReports } from "./reports.ts";
import { benchMoney, benchNetworks } from "./search.ts";
import { benchMemory } from "./service/memory.ts";
import { benchServiceNetwork } from "./service/network.ts";
import { benchNights } from "./service/nights.ts";
import { benchSpread } from "./service/spread.ts";
import { benchShards } from "./shards.ts";
import { benchAwkward, benchScaling, benchSolver } from "./solver.ts";
import { benchTerrain } from "./terrain.ts";

const SECTIONS: Record<string, () => void | Promise<void>> = {
  solver: benchSolver,
  scaling: benchScaling,
  commands: benchCommands,
  cores: benchCores,
  peers: benchPeers,
  shards: benchShards,
  awkward: benchAwkward,
  capacity: benchCapacity,
  packings: benchPackings,
  previous: benchPrevious,
  reports: benchReports,
  terrain: benchTerrain,
  nights: benchNights,
  spread: benchSpread,
  regions: benchServiceNetwork,
};

/** Each takes many minutes, and runs only when it is named. */
const LONG_SECTIONS: typeof SECTIONS = {
  "spread-large": () => benchSpread([60_000]),
  "regions-large": () => benchServiceNetwork([1000, 10_000]),
  memory: benchMemory,
  networks: benchNetworks,
  money: benchMoney,
  quality: benchQuality,
};
const ALL = { ...SECTIONS, ...LONG_SECTIONS };

const args = process.argv.slice(2);
const sort = sortMs();
console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}. One sort takes ${duration(sort)}.`,
);
if (args.every((name) => Object.hasOwn(ALL, name))) {
  for (const name of args.length > 0 ? args : Object.keys(SECTIONS)) await ALL[name]();
} else if (args[0] === "quality") await benchQuality(args.slice(1));
else await benchFiles(args, sort);
