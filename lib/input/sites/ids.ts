import { Ids, IdWriter } from "../../model/ids.ts";
import type { Clients, Site } from "../../model/instance.ts";
import { sum } from "../../model/sum.ts";
import { quote, some } from "../user-text.ts";

/** Renames each repeat in place, as `a#2`, `a#3` and so on. Returns a sentence that says so, if any repeats. */
export function tellApart(ids: string[], what: string): string | undefined {
  const taken = new Set(ids);
  if (taken.size === ids.length) return undefined;
  const lastNumbers = new Map<string, number>();
  const repeated: string[] = [];
  let example: string | undefined;
  for (const [index, id] of ids.entries()) {
    let number = lastNumbers.get(id) ?? 0;
    if (number === 1) repeated.push(id);
    do number++;
    while (number > 1 && taken.has(`${id}#${number}`));
    lastNumbers.set(id, number);
    if (number === 1) continue;
    ids[index] = `${id}#${number}`;
    taken.add(ids[index]);
    example ??= ids[index];
  }
  return (
    example && `repeated ${what} ids are told apart, as in ${quote(example)}: ${some(repeated.map(quote))}.`
  );
}

/** The same for clients, whose ids become strings only if some repeat. */
export function toldApart(ids: Ids): { ids: Ids; warning: string } | undefined {
  if (!mayRepeat(ids)) return undefined;
  const texts = [...ids];
  const warning = tellApart(texts, "client");
  return warning ? { ids: Ids.of(texts), warning } : undefined;
}

/** The same for a whole upload, so that a loose client is known by its id at any site. Only loose ones are renamed. */
export function tellLooseApart(sites: Site[]): string | undefined {
  const listed = sites.flatMap((site): Pick<Clients, "ids" | "loose">[] => {
    if (site.kind === "rectangles") return [];
    return [site.kind === "antenna" ? site.clients : { ids: Ids.of(site.clientIds) }];
  });
  const everyone = new IdWriter(sum(listed, ({ ids }) => ids.length));
  for (const { ids } of listed) everyone.addAll(ids);
  if (!mayRepeat(everyone.finish())) return undefined;

  const all = [
    ...new Set(listed.flatMap(({ ids, loose }) => ids.texts().filter((_, client) => !loose?.[client]))),
  ];
  let next = all.length;
  for (const { ids, loose } of listed)
    for (const client of ids.keys()) if (loose?.[client]) all.push(ids.at(client));
  const repeats = tellApart(all, "client");
  for (const clients of repeats ? listed : []) {
    clients.ids = Ids.of(
      clients.ids.texts().map((id, client) => (clients.loose?.[client] ? all[next++] : id)),
    );
  }
  return repeats;
}

/** Never false when there is a repeat. Ids that hash alike are compared, in an open table of their indices. */
function mayRepeat(ids: Ids): boolean {
  if (areRising(ids)) return false;
  const hashes = hashesOf(ids);
  const bits = 33 - Math.clz32(ids.length);
  const slots = new Int32Array(2 ** bits);
  let probesLeft = 16 * ids.length;
  for (let index = 0; index < ids.length; index++) {
    // A slot's spare bits hold the rest of the hash, which spares most comparisons of the ids themselves.
    const tag = hashes[index] << bits;
    let slot = hashes[index] >>> (32 - bits);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const other = slots[slot] ^ tag;
      if (probesLeft-- === 0 || (other >>> bits === 0 && ids.at(other - 1) === ids.at(index))) return true;
    }
    slots[slot] = tag | (index + 1);
  }
  return false;
}

/** By length and then by bytes, which is how a database exports its keys. */
function areRising({ bytes, bounds, length }: Ids): boolean {
  for (let id = 1; id < length; id++) {
    const size = bounds[id] - bounds[id - 1];
    const end = bounds[id + 1];
    let order = end - bounds[id] - size;
    for (let at = bounds[id]; order === 0 && at < end; at++) order = bytes[at] - bytes[at - size];
    if (order <= 0) return false;
  }
  return true;
}

/** FNV-1a, with its high bits stirred. */
function hashesOf({ bytes, bounds, length }: Ids): Int32Array {
  const hashes = new Int32Array(length);
  for (let id = 0; id < length; id++) {
    let hash = 0x811c9dc5 | 0;
    for (let at = bounds[id]; at < bounds[id + 1]; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
    hashes[id] = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  }
  return hashes;
}
