import { allClients, selectClients } from "../../model/client-columns.ts";
import { Ids } from "../../model/ids.ts";
import type { Clients } from "../../model/instance.ts";
import { listOf } from "../../model/list.ts";
import type { Log } from "../log.ts";
import type { ParsedFile } from "../parsed-file.ts";
import type { Homed } from "./homes.ts";
import { toldApart } from "./ids.ts";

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
  const ids = withFileNames(clients.ids, contributions);
  // A table that names no sites has had its own repeats told apart already.
  const repeats = contributions.length > 1 || first?.from.siteNames ? toldApart(ids) : undefined;
  if (repeats) log.warn(`Site ${siteId}: ${repeats.warning}`);
  return { ...clients, ids: repeats?.ids ?? ids };
}

/** Row numbers start again in each file, so after the first they carry its name. */
function withFileNames(ids: Ids, contributions: Contribution[]): Ids {
  if (contributions.every(({ from }, index) => index === 0 || from.hasIds)) return ids;
  const prefixes = contributions.flatMap(({ from, members }, index) =>
    new Array<string>(members.length).fill(index === 0 || from.hasIds ? "" : `${from.raw.file}:`),
  );
  return Ids.of(listOf(ids.length, (client) => prefixes[client] + ids.at(client)));
}
