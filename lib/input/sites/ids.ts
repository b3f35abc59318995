import { clientIds, type Site } from "../../model/instance.ts";
import { quote, some } from "../user-text.ts";

/** Renames each repeat in place, as `a#2`, `a#3` and so on. Returns a sentence that says so, if any repeats. */
export function tellApart(ids: string[], what: string): string | undefined {
  if (!mayRepeat(ids)) return undefined;
  const taken = new Set(ids);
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

/** The same for a whole upload, so that a loose client is known by its id at any site. Only loose ones are renamed. */
export function tellLooseApart(sites: Site[]): string | undefined {
  const looseOf = (site: Site) => (site.kind === "antenna" ? site.clients.loose : undefined);
  const listed = sites
    .filter(({ kind }) => kind !== "rectangles")
    .map((site) => ({ ids: clientIds(site), loose: looseOf(site) }));
  const all = [...new Set(listed.flatMap(({ ids, loose }) => ids.filter((_, client) => !loose?.[client])))];
  let next = all.length;
  for (const { ids, loose } of listed)
    for (const [client, id] of ids.entries()) if (loose?.[client]) all.push(id);
  const repeats = tellApart(all, "client");
  for (const { ids, loose } of repeats ? listed : []) {
    for (const client of ids.keys()) if (loose?.[client]) ids[client] = all[next++];
  }
  return repeats;
}

/** Never false when there is a repeat. An open hash table of indices is several times as fast as a Set. */
function mayRepeat(ids: string[]): boolean {
  const hashes = new Int32Array(ids.length);
  for (let index = 0; index < ids.length; index++) hashes[index] = hashOf(ids[index]);
  const bits = 33 - Math.clz32(ids.length);
  const slots = new Int32Array(2 ** bits);
  let probesLeft = 16 * ids.length;
  for (let index = 0; index < ids.length; index++) {
    // A slot's spare bits hold the rest of the hash, which spares most comparisons of the strings themselves.
    const tag = hashes[index] << bits;
    let slot = hashes[index] >>> (32 - bits);
    for (; slots[slot] !== 0; slot = (slot + 1) & (slots.length - 1)) {
      const other = slots[slot] ^ tag;
      if (probesLeft-- === 0 || (other >>> bits === 0 && ids[other - 1] === ids[index])) return true;
    }
    slots[slot] = tag | (index + 1);
  }
  return false;
}

/** FNV-1a, with its high bits stirred. */
function hashOf(id: string): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < id.length; at++) hash = Math.imul(hash ^ id.charCodeAt(at), 0x01000193);
  return Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
}
