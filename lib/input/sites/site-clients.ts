import { allClients, selectClients } from "../../model/client-columns.ts";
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
  const clients = isWholeTable ? allClients(first.from) : selectClients(contributions);
  let start = 0;
  for (const { from, members } of contributions) {
    // Row numbers start again in each file.
    const end = start + members.length;
    if (start > 0 && !from.hasIds) {
      for (let client = start; client < end; client++)
        clients.ids[client] = `${from.raw.file}:${clients.ids[client]}`;
    }
    start = end;
  }
  // A table that names no sites has had its own repeats told apart already.
  const warning = (contributions.length > 1 || first?.from.siteNames) && tellApart(clients.ids, "client");
  if (warning) log.warn(`Site ${siteId}: ${warning}`);
  return clients;
}
