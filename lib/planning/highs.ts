/**
 * Binary programmes by HiGHS, whose WebAssembly is loaded the first time that one is needed. Its answers become
 * proofs, so each is checked as far as it can be, and one that is in any doubt proves nothing.
 */
import type { Highs, Model, ModelData } from "highs";
import type { BinaryOutcome, BinaryProgram, BinarySolver } from "../solver/exact/integer-programme.ts";
import { stopAt } from "./deadlines.ts";

export interface HighsLimits {
  /** Simplex iterations: a bound on work, under which the result repeats. */
  iterations?: number;
  /** A `Date.now()` value. */
  deadline?: number;
}

const MOST_ITERATIONS = 30_000;
const NOTHING: BinaryOutcome = { bound: 0 };
/** A little over the tolerance within which HiGHS keeps a constraint. */
const TOLERANCE = 1e-5;

let loading: Promise<Highs> | undefined;

/** For the search, whose result must repeat. */
export function binarySolver(deadline: number): BinarySolver {
  return (program) => solveWithHighs(program, { iterations: MOST_ITERATIONS, deadline });
}

/** Never rejects. Costs must not be negative. */
export async function solveWithHighs(program: BinaryProgram, limits: HighsLimits): Promise<BinaryOutcome> {
  if (stopAt(limits.deadline ?? Infinity)()) return NOTHING;
  try {
    // The package's types describe its CommonJS build, where the loader would be one `default` deeper.
    loading ??= import("highs").then(({ default: load }) => (load as unknown as () => Promise<Highs>)());
    const highs = await loading;
    const outcome = highs.withModel(modelData(highs, program), (model) => run(highs, model, limits));
    return isConsistent(program, outcome) ? outcome : NOTHING;
  } catch {
    // An abort, as when its memory is full, leaves the instance unfit for the next site.
    loading = undefined;
    return NOTHING;
  }
}

function run(
  highs: Highs,
  model: Model,
  { iterations = Infinity, deadline = Infinity }: HighsLimits,
): BinaryOutcome {
  const { callbackType, modelStatus, solutionStatus } = highs.constants;
  const seconds = Math.max(0, Math.min((deadline - Date.now()) / 1000, 1e9));
  // The presolve of HiGHS 1.15 is unsound on these models, even with whole coefficients: its enumeration and probing
  // rules together can cut off every solution, or admit a false one.
  model.options.set({ output_flag: false, presolve: "off", mip_rel_gap: 0, time_limit: seconds });
  const { modelStatus: status } = model.run({
    [callbackType.mipInterrupt]: (event) => {
      if (Number(event.data.mip_total_lp_iterations) > iterations || stopAt(deadline)()) event.interrupt();
      return undefined;
    },
  });
  const found = model.info.get("primal_solution_status") === solutionStatus.feasible;
  if (status === modelStatus.infeasible) return found ? NOTHING : { bound: Infinity };
  const cutShort = status === modelStatus.interrupted || status === modelStatus.timeLimit;
  if (!cutShort && !(status === modelStatus.optimal && found)) return NOTHING;
  const bound = Number(model.info.get("mip_dual_bound"));
  return {
    chosen: found ? Array.from(model.getSolution().colValue, (value) => value > 0.5) : undefined,
    bound: Number.isFinite(bound) ? bound : 0,
  };
}

/** Whether the solution, if there is one, keeps every constraint and costs no less than the bound. */
function isConsistent({ costs, constraints }: BinaryProgram, { chosen, bound }: BinaryOutcome): boolean {
  if (!chosen) return true;
  const cost = costs.reduce((sum, each, variable) => (chosen[variable] ? sum + each : sum), 0);
  return (
    bound <= cost + TOLERANCE * Math.max(1, cost) &&
    constraints.every(({ terms, least, most }) => {
      const total = terms.reduce((sum, [variable, weight]) => (chosen[variable] ? sum + weight : sum), 0);
      return least - TOLERANCE <= total && total <= most + TOLERANCE;
    })
  );
}

function modelData(highs: Highs, { costs, constraints }: BinaryProgram): ModelData {
  const size = { numCols: costs.length, numRows: constraints.length };
  const terms = constraints.flatMap((constraint) => constraint.terms);
  const starts = [0];
  for (const constraint of constraints) starts.push(starts[starts.length - 1] + constraint.terms.length);
  return {
    ...size,
    colCost: costs,
    colLower: costs.map(() => 0),
    colUpper: costs.map(() => 1),
    integrality: costs.map(() => highs.constants.variableType.integer),
    rowLower: constraints.map(({ least }) => least),
    rowUpper: constraints.map(({ most }) => most),
    matrix: {
      format: "csr",
      ...size,
      starts,
      indices: terms.map(([variable]) => variable),
      values: terms.map(([, coefficient]) => coefficient),
    },
  };
}
