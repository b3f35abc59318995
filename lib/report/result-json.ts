import { encoded, type Parts } from "../model/bytes.ts";
import { jsonParts } from "../model/json-parts.ts";
import type { List } from "../model/list.ts";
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
import { resultSchema } from "../model/result-schema.ts";

const RESULT = resultSchema.shape;
const SITE = RESULT.sites.def.element.shape;

const siteMembers = members<SiteResult>(SITE, ["beams", "rectangles", "unreachable", "warnings"]);
const networkMembers = members<NetworkResult>(RESULT.network.def.innerType.shape, ["proof"]);
const channelsMembers = members<ChannelsResult>(RESULT.channels.def.innerType.shape);
const rectangleMembers = members<Rectangle>(SITE.rectangles.def.innerType.def.element.shape);
const unreachableMembers = members<Unreachable>(SITE.unreachable.def.element.shape);
const rejectedMembers = members<Rejected>(RESULT.rejected.def.element.shape);
/** Every release has written them in this order, which is not the schema's. */
const beamMembers = members<Omit<Beam, "clients" | "conflicts">>({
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
  order: 1,
  demand: 1,
  cost: 1,
});

/** Prints members in the order of a shape's keys, however a value was built. The compiler sees to it that none is missed. */
function members<Value>(
  shape: Record<keyof Value, unknown>,
  except: (keyof Value)[] = [],
): (value: Value, separator?: string) => string {
  const keys = (Object.keys(shape) as (keyof Value & string)[]).filter((key) => !except.includes(key));
  return (value, separator = ", ") => {
    let text = "";
    for (const key of keys) {
      if (value[key] !== undefined) text += `${text && separator}"${key}": ${JSON.stringify(value[key])}`;
    }
    return text;
  };
}

/**
 * The bytes of result.json, in pieces, so that a large site's ids go from bytes to bytes. A beam's settings take one
 * line and its clients the next, so that plans diff well.
 */
export function resultChunks({ sites, rejected, warnings, ...whole }: Result): Iterable<Uint8Array> {
  function* parts(): Parts {
    yield* resultHead(whole);
    for (const [index, site] of sites.entries()) {
      if (index > 0) yield ",";
      yield* siteParts(site);
    }
    yield* resultTail(rejected, warnings);
  }
  return encoded(parts());
}

/** result.json is this head, the sites with commas between them, and the tail. */
export function* resultHead({ network, channels }: Pick<Result, "network" | "channels">): Parts {
  yield `{\n  "version": ${RESULT_VERSION},`;
  if (network) yield* networkParts(network);
  if (channels) yield `\n  "channels": { ${channelsMembers(channels)} },`;
  yield `\n  "sites": [`;
}

/** Under a budget the proof may price every client. */
function* networkParts(network: NetworkResult): Parts {
  const { sites, money } = network.proof;
  yield `\n  "network": {\n    ${networkMembers(network, ",\n    ")},\n    "proof": { `;
  yield* listParts("sites", sites, "    ", pricedParts);
  if (money) {
    yield `, "money": { `;
    yield* listParts("sites", money.sites, "    ", pricedParts);
    yield ", ";
    yield* listParts("rents", money.rents, "    ", rentParts);
    yield " }";
  }
  yield " }\n  },";
}

function* pricedParts({ site, clients, prices }: PricedClients): Parts {
  yield `{ "site": ${quote(site)}, "clients": `;
  yield* jsonParts(clients);
  yield `, "prices": ${JSON.stringify(prices)} }`;
}

function* rentParts({ site, from }: MoneyProof["rents"][number]): Parts {
  yield `{ "site": ${quote(site)}, "from": [`;
  for (const [place, priced] of from.entries()) {
    if (place > 0) yield ", ";
    yield* pricedParts(priced);
  }
  yield "] }";
}

export function* siteParts(site: SiteResult): Parts {
  const indent = "      ";
  const lists = [
    listParts("beams", site.beams, indent, beamParts),
    site.rectangles &&
      listParts("rectangles", site.rectangles, indent, (each) => [`{ ${rectangleMembers(each)} }`]),
    listParts("unreachable", site.unreachable, indent, (each) => [`{ ${unreachableMembers(each)} }`]),
    site.warnings && listParts("warnings", site.warnings, indent, (each) => [quote(each)]),
  ];
  yield `\n    {\n${indent}${siteMembers(site, `,\n${indent}`)}`;
  for (const parts of lists) {
    if (!parts) continue;
    yield `,\n${indent}`;
    yield* parts;
  }
  yield "\n    }";
}

export function* resultTail(rejected: List<Rejected>, warnings: string[]): Parts {
  yield "\n  ],\n  ";
  yield* listParts("rejected", rejected, "  ", (each) => [`{ ${rejectedMembers(each)} }`]);
  yield ",\n  ";
  yield* listParts("warnings", warnings, "  ", (each) => [quote(each)]);
  yield "\n}\n";
}

function* beamParts(beam: Beam): Parts {
  yield `{ ${beamMembers(beam)}`;
  if (beam.conflicts) {
    yield `, "conflicts": `;
    yield* jsonParts(beam.conflicts);
  }
  yield `,\n          "clients": `;
  yield* jsonParts(beam.clients);
  yield " }";
}

function* listParts<Item>(
  key: string,
  items: List<Item>,
  indent: string,
  partsOf: (item: Item) => Parts,
): Parts {
  yield `"${key}": [`;
  let comma = "";
  for (const item of items) {
    yield `${comma}\n${indent}  `;
    comma = ",";
    yield* partsOf(item);
  }
  yield items.length > 0 ? `\n${indent}]` : "]";
}

function quote(text: string): string {
  return JSON.stringify(text);
}
