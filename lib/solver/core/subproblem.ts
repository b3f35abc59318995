/** Some of a problem's masts and clients as a problem of their own, and groups carried between the two. */
import { DisjointSets } from "./disjoint-sets.ts";
import { type Group, type Mast, type Problem, problemOf } from "./problem.ts";

export interface Subproblem {
  problem: Problem;
  /** The whole problem's number for each of its masts, and for each of its clients. */
  masts: number[];
  clients: ArrayLike<number>;
  /** Leaves out the masts and clients that it lacks. */
  inward<Given extends Group>(groups: Given[]): Given[];
  outward<Given extends Group>(groups: Given[]): Given[];
}

/** It has each wanted client that one of these masts has a link to. */
export function restricted(
  whole: Problem,
  masts: number[],
  isWanted: (client: number) => boolean,
): Subproblem {
  const isEveryMast = masts.length === whole.masts.length && masts.every((mast, own) => mast === own);
  if (isEveryMast && whole.worths.every((_, client) => isLinked(whole, client) && isWanted(client))) {
    const clients = new Int32Array(whole.worths.length).map((_, client) => client);
    return { problem: whole, masts, clients, inward: (groups) => groups, outward: (groups) => groups };
  }
  // A table as long as the whole would make many small parts take quadratic time.
  const numbers: number[] | Int32Array =
    8 * masts.length < whole.masts.length ? [] : new Int32Array(whole.worths.length);
  const clients: number[] = [];
  const own = masts.map((source, mast) => {
    const links: number[] = [];
    const linked = whole.masts[source].clients;
    for (let link = 0; link < linked.length; link++) {
      const client = linked[link];
      if (!isWanted(client)) continue;
      numbers[client] ||= clients.push(client);
      links.push(link);
    }
    return withLinks(whole.masts[source], mast, links, numbers);
  });
  const ownMast = new Map(masts.map((source, mast) => [source, mast]));
  const problem = problemOf(
    {
      worths: picked(whole.worths, clients),
      elsewhere: new Uint8Array(clients.map((client) => whole.elsewhere[client])),
      formerMasts: new Int32Array(clients.map((client) => ownMast.get(whole.formerMasts[client]) ?? -1)),
      formerBeams: new Int32Array(clients.map((client) => whole.formerBeams[client])),
    },
    own,
  );
  return {
    problem,
    masts,
    clients,
    inward: (groups) =>
      groups.flatMap((group) => {
        const mast = ownMast.get(group.mast);
        if (mast === undefined) return [];
        const members = group.clients.map((client) => numbers[client] - 1).filter((client) => client >= 0);
        return carried(group, mast, members);
      }),
    outward: (groups) =>
      groups.map((group) =>
        carried(
          group,
          masts[group.mast],
          group.clients.map((client) => clients[client]),
        ),
      ),
  };
}

export function isLinked({ firstOf }: Problem, client: number): boolean {
  return firstOf[client + 1] > firstOf[client];
}

/** Masts that share no client, directly or through others, are separate *parts*. */
export function partsOf(problem: Problem): Subproblem[] {
  const { masts, firstOf, linkMasts } = problem;
  const sets = new DisjointSets(masts.length);
  for (let client = 0; client + 1 < firstOf.length; client++)
    for (let place = firstOf[client] + 1; place < firstOf[client + 1]; place++)
      sets.join(linkMasts[place - 1], linkMasts[place]);
  const members = new Map<number, number[]>();
  for (const mast of masts.keys()) if (!members.get(sets.find(mast))?.push(mast)) members.set(mast, [mast]);
  return Array.from(members.values(), (own) => restricted(problem, own, () => true));
}

/** `numbers` has each client's new number, from 1. */
function withLinks(mast: Mast, index: number, links: number[], numbers: ArrayLike<number>): Mast {
  // Models share columns, and their copies do too.
  const copies = new Map<Float64Array, Float64Array>();
  const copyOf = (column: Float64Array): Float64Array => {
    if (!copies.has(column)) copies.set(column, picked(column, links));
    return copies.get(column) as Float64Array;
  };
  return {
    ...mast,
    clients: new Int32Array(links).map((link) => numbers[mast.clients[link]] - 1),
    bearings: copyOf(mast.bearings),
    distances: copyOf(mast.distances),
    models: mast.models.map((model) => ({
      ...model,
      before: copyOf(model.before),
      after: copyOf(model.after),
      loads: copyOf(model.loads),
    })),
    today: mast.today.map((aim) => ({ ...aim, mast: index })),
  };
}

export function picked(column: Float64Array, places: ArrayLike<number>): Float64Array {
  const values = new Float64Array(places.length);
  for (let place = 0; place < values.length; place++) values[place] = column[places[place]];
  return values;
}

function carried<Given extends Group>(group: Given, mast: number, clients: number[]): Given {
  return { ...group, mast, clients, aim: group.aim && { ...group.aim, mast } };
}
