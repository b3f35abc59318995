import { unreadClients } from "../model/beam-clients.ts";
import {
  type Beam,
  type ChannelsResult,
  type MoneyProof,
  type NetworkResult,
  type PricedClients,
  RESULT_VERSION,
  type Rectangle,
  type Rejected,
  type Result,
  type SiteResult,
  type Unreachable,
} from "../model/result.ts";

type SiteScalars = Omit<SiteResult, "beams" | "rectangles" | "unreachable" | "warnings">;

const siteMembers = members<SiteScalars>({
  id: 1,
  status: 1,
  error: 1,
  count: 1,
  lowerBound: 1,
  sweepCount: 1,
  newCount: 1,
  freshCount: 1,
  mastCost: 1,
  shards: 1,
  sight: 1,
});
const beamMembers = members<Omit<Beam, "clients">>({
  id: 1,
  azimuth: 1,
  width: 1,
  range: 1,
  model: 1,
  installed: 1,
  idle: 1,
  load: 1,
  capacity: 1,
  arc: 1,
  tilt: 1,
  channel: 1,
  conflicts: 1,
  order: 1,
  demand: 1,
  cost: 1,
});
const networkMembers = members<Omit<NetworkResult, "proof">>({
  status: 1,
  assign: 1,
  count: 1,
  lowerBound: 1,
  checkedBound: 1,
  nearestCount: 1,
  cost: 1,
  costBound: 1,
  checkedCostBound: 1,
  budget: 1,
  served: 1,
  servedBound: 1,
  checkedServedBound: 1,
  demand: 1,
});
const channelsMembers = members<ChannelsResult>({ conflicts: 1, rotationConflicts: 1 });
const pricedMembers = members<PricedClients>({ site: 1, clients: 1, prices: 1 });
const rectangleMembers = members<Rectangle>({ left: 1, right: 1, height: 1, points: 1 });
const unreachableMembers = members<Unreachable>({ id: 1, reason: 1, obstacle: 1, raise: 1, overBudget: 1 });
const rejectedMembers = members<Rejected>({ file: 1, line: 1, reason: 1 });

/** Prints members in one order, however a value was built. The compiler sees to it that the order omits none. */
function members<Value>(order: Record<keyof Value, 1>): (value: Value, separator?: string) => string {
  const keys = Object.keys(order) as (keyof Value & string)[];
  return (value, separator = ", ") => {
    let text = "";
    for (const key of keys) {
      if (value[key] !== undefined) text += `${text && separator}"${key}": ${JSON.stringify(value[key])}`;
    }
    return text;
  };
}

/** JSON never holds it unescaped. */
const GAP = "\0";

const listClients = (beam: Beam): string => JSON.stringify(beam.clients);

/** The bytes of result.json. A beam's settings take one line and its clients the next, so that plans diff well. */
export function formatResult(
  { sites, rejected, warnings, ...whole }: Result,
  clientsOf = listClients,
): string {
  const formatted = sites.map((site) => formatSiteResult(site, clientsOf));
  return `${resultHead(whole)}${formatted.join(",")}${resultTail(rejected, warnings)}`;
}

/** The same in pieces, so that a large site's ids go from bytes to bytes. */
export function resultChunks(result: Result): Uint8Array[] {
  const lists: Uint8Array[] = [];
  const outline = formatResult(result, (beam) => {
    const unread = unreadClients(beam);
    if (!unread) return listClients(beam);
    lists.push(unread);
    return GAP;
  });
  return outline.split(GAP).flatMap((text, index) => [Buffer.from(text), ...lists.slice(index, index + 1)]);
}

/** result.json is this head, the sites with commas between them, and the tail. */
export function resultHead({ network, channels }: Pick<Result, "network" | "channels">): string {
  const conflicts = channels ? `\n  "channels": { ${channelsMembers(channels)} },` : "";
  return `{\n  "version": ${RESULT_VERSION},${network ? formatNetwork(network) : ""}${conflicts}\n  "sites": [`;
}

function formatNetwork(network: NetworkResult): string {
  const { sites, money } = network.proof;
  const proof = formatPrices(sites) + (money ? `, "money": { ${formatMoneyProof(money)} }` : "");
  return `\n  "network": {\n    ${networkMembers(network, ",\n    ")},\n    "proof": { ${proof} }\n  },`;
}

const formatPriced = (priced: PricedClients): string => `{ ${pricedMembers(priced)} }`;
const formatPrices = (sites: PricedClients[]): string => list("sites", sites, "    ", formatPriced);

function formatMoneyProof({ sites, rents }: MoneyProof): string {
  const paid = list(
    "rents",
    rents,
    "    ",
    ({ site, from }) => `{ "site": ${quote(site)}, "from": [${from.map(formatPriced).join(", ")}] }`,
  );
  return `${formatPrices(sites)}, ${paid}`;
}

export function formatSiteResult(site: SiteResult, clientsOf = listClients): string {
  const indent = "      ";
  const lines = [
    siteMembers(site, `,\n${indent}`),
    list("beams", site.beams, indent, (beam) => formatBeam(beam, clientsOf(beam))),
    site.rectangles && list("rectangles", site.rectangles, indent, (each) => `{ ${rectangleMembers(each)} }`),
    list("unreachable", site.unreachable, indent, (each) => `{ ${unreachableMembers(each)} }`),
    site.warnings && list("warnings", site.warnings, indent, quote),
  ].filter((line) => line !== undefined);
  return `\n    {\n${indent}${joined(lines, `,\n${indent}`)}\n    }`;
}

export function resultTail(rejected: Rejected[], warnings: string[]): string {
  const rows = list("rejected", rejected, "  ", (each) => `{ ${rejectedMembers(each)} }`);
  return `\n  ],\n  ${rows},\n  ${list("warnings", warnings, "  ", quote)}\n}\n`;
}

function formatBeam(beam: Beam, clients: string): string {
  return `{ ${beamMembers(beam)},\n          "clients": ${clients} }`;
}

function list<Item>(key: string, items: Item[], indent: string, format: (item: Item) => string): string {
  if (items.length === 0) return `"${key}": []`;
  return `"${key}": [\n${indent}  ${joined(items.map(format), `,\n${indent}  `)}\n${indent}]`;
}

/** Unlike `join`, adding strings does not copy them, and a site's ids may run to many megabytes. */
function joined(parts: string[], separator: string): string {
  return parts.reduce((text, part) => text + separator + part);
}

function quote(text: string): string {
  return JSON.stringify(text);
}
