import type { Clients } from "../../model/instance.ts";
import type { Log } from "../log.ts";
import type { Source } from "../source.ts";
import type { Assigned } from "./assign.ts";
import { tellApart } from "./ids.ts";

/** The clients that one sheet gives to one site. */
export interface Share {
  source: Source;
  from: Assigned;
  members: Uint32Array;
}

/** A site's clients in input order, with ids that are unique within it. */
export function gather(siteId: string, shares: Share[], log: Log): Clients {
  const [first] = shares;
  const isWholeSheet = shares.length === 1 && first.members.length === first.from.ids.length;
  const { demands, ...clients } = isWholeSheet ? takeAll(first.from) : pick(shares);
  // A sheet that names no sites has had its own repeats told apart already.
  const warning = (shares.length > 1 || first?.from.siteNames) && tellApart(clients.ids, "client");
  if (warning) log.warn(`Site ${siteId}: ${warning}`);
  return demands?.some((demand) => demand !== 1) ? { ...clients, demands } : clients;
}

function takeAll({ ids, frames, coordinates, demands }: Assigned): Clients {
  const size = ids.length;
  return {
    ids,
    frames: frames.subarray(0, size),
    coordinates: coordinates.subarray(0, 2 * size),
    demands: demands?.subarray(0, size),
  };
}

function pick(shares: Share[]): Clients {
  const size = shares.reduce((sum, { members }) => sum + members.length, 0);
  const ids = new Array<string>(size);
  const frames = new Uint8Array(size);
  const coordinates = new Float64Array(2 * size);
  const demands = shares.some(({ from }) => from.demands) ? new Float64Array(size) : undefined;
  let client = 0;
  for (const { from, members } of shares) {
    // Row numbers start again in each file.
    const prefix = client > 0 && !from.hasIds ? `${from.sheet.file}:` : "";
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
