import { selectClients } from "./client-columns.ts";
import { groupBy } from "./group-by.ts";
import type { AntennaSite, Clients } from "./instance.ts";

/** The clients of several sites in one list, site by site, so that any of the masts can be shown any of them. */
export class Pool {
  readonly sites: AntennaSite[];
  readonly clients: Clients;
  /** For each client, the index of the site that it came from. */
  readonly homes: Int32Array;

  /** `membersOf` gives the clients to take from a site, rising. Default: all. */
  constructor(
    sites: AntennaSite[],
    membersOf: (site: AntennaSite, index: number) => ArrayLike<number> = everyone,
  ) {
    const selections = sites.map((site, index) => ({ from: site.clients, members: membersOf(site, index) }));
    this.sites = sites;
    this.clients = this.isWhole(selections[0]?.members ?? []) ? sites[0].clients : selectClients(selections);
    this.homes = new Int32Array(this.clients.ids.length);
    let start = 0;
    for (const [home, { members }] of selections.entries()) {
      this.homes.fill(home, start, start + members.length);
      start += members.length;
    }
  }

  /** A site as it would be with these clients and no others. */
  siteWith(mast: number, members: ArrayLike<number>): AntennaSite {
    const clients = this.isWhole(members)
      ? this.sites[0].clients
      : selectClients([{ from: this.clients, members }]);
    return withClients(this.sites[mast], clients);
  }

  /** Whether they are a lone site's clients as they stand. Those need no copy, which a crowded mast has no room for. */
  private isWhole(members: ArrayLike<number>): boolean {
    if (this.sites.length !== 1 || members.length !== this.sites[0].clients.ids.length) return false;
    for (let place = 0; place < members.length; place++) if (members[place] !== place) return false;
    return true;
  }

  /** Each site's members, rising, when every client goes to the site that `masts` has for it. */
  dealt(masts: ArrayLike<number>): number[][] {
    const members = this.sites.map((): number[] => []);
    for (let client = 0; client < masts.length; client++) members[masts[client]].push(client);
    return members;
  }

  /**
   * Each site's members, rising, when every client is at home, and a loose one also at each site that
   * `mastsOf` names for it.
   */
  offered(mastsOf: (lat: number, lon: number, client: number) => number[]): number[][] {
    const { loose, coordinates } = this.clients;
    const members = this.sites.map((): number[] => []);
    for (let client = 0; client < this.homes.length; client++) {
      const home = this.homes[client];
      members[home].push(client);
      if (!loose?.[client]) continue;
      for (const mast of mastsOf(coordinates[2 * client], coordinates[2 * client + 1], client)) {
        if (mast !== home) members[mast].push(client);
      }
    }
    return members;
  }
}

/** What a survey found speaks of the former clients, and so is left behind. */
function withClients({ sight, profiles, ...site }: AntennaSite, clients: Clients): AntennaSite {
  return { ...site, clients };
}

function everyone({ clients }: AntennaSite): Int32Array {
  return new Int32Array(clients.ids.length).map((_, client) => client);
}

/** A client of one site that goes to another. All three are indices. */
export interface Move {
  from: number;
  client: number;
  to: number;
}

/** The sites after these moves. Those who arrive stand after those who stay, in the order of their moves. */
export function moveClients(sites: AntennaSite[], moves: Move[]): AntennaSite[] {
  const leaving = groupBy(moves, ({ from }) => from);
  const arriving = groupBy(moves, ({ to }) => to);
  return sites.map((site, index) => {
    if (!leaving.has(index) && !arriving.has(index)) return site;
    const gone = new Set(leaving.get(index)?.map(({ client }) => client));
    const staying = { from: site.clients, members: everyone(site).filter((client) => !gone.has(client)) };
    const others = [...groupBy(arriving.get(index) ?? [], ({ from }) => from)].map(([from, own]) => ({
      from: sites[from].clients,
      members: own.map(({ client }) => client),
    }));
    return withClients(site, selectClients([staying, ...others]));
  });
}
