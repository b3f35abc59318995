/** A network with a catalog as HiGHS would fairly be given it: a column for each maximal beam, and its default settings. */
import load, { type Highs } from "highs";
import { turn } from "../lib/solver/core/angles.ts";
import type { Mast, Model, Problem } from "../lib/solver/core/problem.ts";

/** The best plan and bound that were known at some moment. */
export interface Standing {
  ms: number;
  value: number | undefined;
  bound: number | undefined;
}

interface Row {
  terms: [column: number, coefficient: number][];
  least: number;
  most: number;
}

interface Programme {
  objective: number[];
  /** The first so many columns are whole. */
  whole: number;
  rows: Row[];
}

/** Its standing after each change, with the last at its end. Neither loading it nor building its model is timed. */
export async function standingsOfHighs(
  problem: Problem,
  budget: number | undefined,
  ms: number,
): Promise<Standing[]> {
  const highs = await (load as unknown as () => Promise<Highs>)();
  const { callbackType, variableType } = highs.constants;
  const { objective, whole, rows } = programmeOf(problem, budget);
  const size = { numCols: objective.length, numRows: rows.length };
  const terms = rows.flatMap((row) => row.terms);
  const starts = [0];
  for (const row of rows) starts.push(starts[starts.length - 1] + row.terms.length);
  const data = {
    ...size,
    colCost: objective,
    colLower: objective.map(() => 0),
    colUpper: objective.map(() => 1),
    integrality: objective.map((_, column) =>
      column < whole ? variableType.integer : variableType.continuous,
    ),
    rowLower: rows.map(({ least }) => least),
    rowUpper: rows.map(({ most }) => most),
    matrix: {
      format: "csr" as const,
      ...size,
      starts,
      indices: terms.map(([column]) => column),
      values: terms.map(([, value]) => value),
    },
  };
  return highs.withModel(data, (model) => {
    const standings: Standing[] = [];
    const start = performance.now();
    const note = (value: unknown, bound: unknown): undefined => {
      const [best, least] = [value, bound].map((each) => (Number.isFinite(each) ? Number(each) : undefined));
      // It minimises, so under a budget its objective is the demand served, negated.
      const signed = (each: number | undefined): number | undefined =>
        each === undefined ? each : Math.abs(each);
      standings.push({
        ms: performance.now() - start,
        value: signed(best && Math.round(best)),
        bound: signed(least && Math.ceil(least - 1e-4)),
      });
    };
    model.options.set({ output_flag: false, mip_rel_gap: 0, time_limit: ms / 1000 });
    model.run({
      [callbackType.mipInterrupt]: ({ data }) => note(data.mip_primal_bound, data.mip_dual_bound),
    });
    const isFeasible = model.info.get("primal_solution_status") === highs.constants.solutionStatus.feasible;
    note(
      isFeasible ? model.info.get("objective_function_value") : undefined,
      model.info.get("mip_dual_bound"),
    );
    return standings;
  });
}

function programmeOf({ masts, worths }: Problem, budget: number | undefined): Programme {
  const costs: number[] = [];
  const covering = Array.from(worths, (): Row => ({ terms: [], least: 1, most: Infinity }));
  const needsMast: Row[] = [];
  for (const mast of masts) {
    const opened = mast.cost > 0 ? costs.push(mast.cost) - 1 : undefined;
    for (const model of mast.offered.map((index) => mast.models[index])) {
      for (const clients of maximalBeams(mast, model)) {
        const column = costs.push(model.cost) - 1;
        for (const client of clients) covering[client].terms.push([column, 1]);
        if (opened !== undefined)
          needsMast.push({
            terms: [
              [opened, 1],
              [column, -1],
            ],
            least: 0,
            most: Infinity,
          });
      }
    }
  }
  const whole = costs.length;
  if (budget === undefined) {
    return {
      objective: costs,
      whole,
      rows: [...covering.filter(({ terms }) => terms.length > 0), ...needsMast],
    };
  }
  const served = covering.map(
    ({ terms }, client): Row => ({ terms: [...terms, [whole + client, -1]], least: 0, most: Infinity }),
  );
  const spending: Row = { terms: costs.map((cost, column) => [column, cost]), least: 0, most: budget };
  const objective = [...costs.map(() => 0), ...Array.from(worths, (worth) => -worth)];
  return { objective, whole, rows: [...served, ...needsMast, spending] };
}

/** The clients of each beam of the model that no other of them contains. */
function maximalBeams({ clients, bearings }: Mast, { after, widest }: Model): number[][] {
  const ring = [...clients.keys()].filter((link) => after[link] >= 0);
  const width = 2 * widest;
  const sizes = ring.map((first, place) => {
    let size = 1;
    while (size < ring.length && turn(bearings[first], bearings[ring[(place + size) % ring.length]]) <= width)
      size++;
    return size;
  });
  const whole = sizes.indexOf(ring.length);
  const firsts =
    whole >= 0
      ? [whole]
      : [...sizes.keys()].filter((place) => sizes[place] >= (sizes.at(place - 1) as number));
  return firsts.map((first) =>
    Array.from({ length: sizes[first] }, (_, step) => clients[ring[(first + step) % ring.length]]),
  );
}
