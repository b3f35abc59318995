/** `npm run bench [-- SECTION…]`, or `npm run bench -- FILE [FLAGS]` for an instance of your own. */

import { availableParallelism, cpus } from "node:os";
import { benchCapacity } from "./capacity.ts";
import { benchCommands } from "./commands.ts";
import { benchFiles } from "./files.ts";
import { duration, sortMs } from "./measure.ts";
import { benchPackings } from "./packings.ts";
import { benchPeers } from "./peers.ts";
import { benchPrevious } from "./previous.ts";
import { benchReading } from "./reading.ts";
import { benchShards } from "./shards.ts";
import { benchAwkward, benchSolver } from "./solver.ts";
import { benchTerrain } from "./terrain.ts";

const SECTIONS: Record<string, () => void | Promise<void>> = {
  solver: benchSolver,
  commands: benchCommands,
  peers: benchPeers,
  shards: benchShards,
  awkward: benchAwkward,
  capacity: benchCapacity,
  packings: benchPackings,
  previous: benchPrevious,
  reading: benchReading,
  terrain: benchTerrain,
};

const args = process.argv.slice(2);
const sort = sortMs();
console.log(
  `${availableParallelism()} cores of ${cpus()[0].model}, Node ${process.version}. One sort takes ${duration(sort)}.`,
);
if (args.every((name) => Object.hasOwn(SECTIONS, name))) {
  for (const name of args.length > 0 ? args : Object.keys(SECTIONS)) await SECTIONS[name]();
} else await benchFiles(args, sort);
