/** Repeated ids are told apart as `a#2`, `a#3` and so on. */
import { Ids, IdWriter } from "../../model/ids.ts";
import { clientIds, type Site } from "../../model/instance.ts";
import { indicesWhere, mapped } from "../../model/list.ts";
import { sum } from "../../model/sum.ts";
import { quote, some } from "../user-text.ts";

/** Nothing if none repeats. The first `fixed` keep their names whatever they are. */
export function toldApart(ids: Ids, what = "client", fixed = 0): { ids: Ids; warning: string } | undefined {
  if (ids.index.repeats === 0) return undefined;
  const { index } = ids;
  const renamed = new IdWriter(ids.length);
  const lastNumbers = new Uint32Array(ids.length).fill(1);
  const repeated: number[] = [];
  let example: string | undefined;
  for (let each = 0; each < ids.length; each++) {
    const first = index.firstLike(each);
    let id = ids.at(each);
    if (first < each && each >= fixed) {
      if (lastNumbers[first] === 1) repeated.push(first);
      // Two new names are never the same, since each ends in its only new number.
      while (index.find(`${id}#${++lastNumbers[first]}`) >= 0);
      id += `#${lastNumbers[first]}`;
      example ??= id;
    }
    renamed.add(id);
  }
  if (example === undefined) return undefined;
  const names = some(mapped(ids.pick(repeated), quote));
  return {
    ids: renamed.finish(),
    warning: `repeated ${what} ids are told apart, as in ${quote(example)}: ${names}.`,
  };
}

/** The same in place. Returns the warning. */
export function tellApart(ids: string[], what: string): string | undefined {
  const repeats = toldApart(Ids.of(ids), what);
  if (repeats) for (const each of ids.keys()) ids[each] = repeats.ids.at(each);
  return repeats?.warning;
}

/** The same for a whole upload, so that a loose client is known by its id at any site. Only loose ones are renamed. */
export function tellLooseApart(sites: Site[]): string | undefined {
  const listed = sites.filter(({ kind }) => kind !== "rectangles");
  const [named, loose] = [0, 1].map((isLoose) =>
    listed.map((site) => {
      const from = clientIds(site);
      const flags = site.kind === "antenna" ? site.clients.loose : undefined;
      return { from, members: indicesWhere(from.length, (client) => (flags?.[client] ?? 0) === isLoose) };
    }),
  );
  let next = sum(named, ({ members }) => members.length);
  const repeats = toldApart(Ids.select([...named, ...loose]), "client", next);
  if (!repeats) return undefined;
  for (const site of listed) {
    if (site.kind !== "antenna" || !site.clients.loose) continue;
    const { ids, loose: flags } = site.clients;
    const own = new IdWriter(ids.length);
    for (const client of ids.keys()) own.add(flags[client] ? repeats.ids.at(next++) : ids.at(client));
    site.clients.ids = own.finish();
  }
  return repeats.warning;
}
