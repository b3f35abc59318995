import type { Clients } from "../../model/instance.ts";
import type { Log } from "../log.ts";
import type { ParsedFile } from "../parsed-file.ts";
import type { Homed } from "./homes.ts";
import { tellApart } from "./ids.ts";

/** The clients that one table gives to one site. */
export interface Contribution {
  parsed: ParsedFile;
  from: Homed;
  members: Uint32Array;
}

/** A site's clients in input order, with ids that are unique within it. */
export function siteClients(siteId: string, contributions: Contribution[], log: Log): Clients {
  const [first] = contributions;
  const isWholeTable = contributions.length === 1 && first.members.length === first.from.ids.length;
  const { demands, ...clients } = isWholeTable ? takeAll(first.from) : pick(contributions);
  // A table that names no sites has had its own repeats told apart already.
  const warning = (contributions.length > 1 || first?.from.siteNames) && tellApart(clients.ids, "client");
  if (warning) log.warn(`Site ${siteId}: ${warning}`);
  return demands?.some((demand) => demand !== 1) ? { ...clients, demands } : clients;
}

function takeAll({ ids, frames, coordinates, demands }: Homed): Clients {
  const size = ids.length;
  return {
    ids,
    frames: frames.subarray(0, size),
    coordinates: coordinates.subarray(0, 2 * size),
    demands: demands?.subarray(0, size),
  };
}

function pick(contributions: Contribution[]): Clients {
  const size = contributions.reduce((sum, { members }) => sum + members.length, 0);
  const ids = new Array<string>(size);
  const frames = new Uint8Array(size);
  const coordinates = new Float64Array(2 * size);
  const demands = contributions.some(({ from }) => from.demands) ? new Float64Array(size) : undefined;
  let client = 0;
  for (const { from, members } of contributions) {
    // Row numbers start again in each file.
    const prefix = client > 0 && !from.hasIds ? `${from.raw.file}:` : "";
    for (let index = 0; index < members.length; index++, client++) {
      const member = members[index];
      ids[client] = prefix ? prefix + from.ids[member] : from.ids[member];
      frames[client] = from.frames[member];
      coordinates[2 * client] = from.coordinates[2 * member];
      coordinates[2 * client + 1] = from.coordinates[2 * member + 1];
      if (demands) demands[client] = from.demands?.[member] ?? 1;
    }
  }
  return { ids, frames, coordinates, demands };
}
