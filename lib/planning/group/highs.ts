/** Binary programmes by HiGHS, whose WebAssembly is loaded the first time that one is needed. */
import type { Highs, Model, ModelData } from "highs";
import type { BinaryOutcome, BinaryProgram } from "../../solver/packing/integer-model.ts";

export interface HighsLimits {
  /** Simplex iterations: a bound on work, under which the result repeats. */
  iterations?: number;
  /** A `Date.now()` value. */
  deadline?: number;
}

let loading: Promise<Highs> | undefined;

export async function solveWithHighs(program: BinaryProgram, limits: HighsLimits): Promise<BinaryOutcome> {
  // The package's types describe its CommonJS build, where the loader would be one `default` deeper.
  loading ??= import("highs").then(({ default: load }) => (load as unknown as () => Promise<Highs>)());
  const highs = await loading;
  try {
    return highs.withModel(modelData(highs, program), (model) => run(highs, model, limits));
  } catch (error) {
    if (!(error instanceof WebAssembly.RuntimeError)) throw error;
    // It aborts when its memory is full. That proves nothing, and leaves the instance unfit for the next site.
    loading = undefined;
    return { bound: 0 };
  }
}

function run(
  highs: Highs,
  model: Model,
  { iterations = Infinity, deadline = Infinity }: HighsLimits,
): BinaryOutcome {
  const { callbackType, modelStatus, solutionStatus } = highs.constants;
  const seconds = Math.max(0, Math.min((deadline - Date.now()) / 1000, 1e9));
  model.options.set({ output_flag: false, mip_rel_gap: 0, time_limit: seconds });
  const outcome = model.run({
    [callbackType.mipInterrupt]: (event) => {
      if (Number(event.data.mip_total_lp_iterations) > iterations) event.interrupt();
      return undefined;
    },
  });
  if (outcome.modelStatus === modelStatus.infeasible) return { bound: Infinity };
  const found = model.info.get("primal_solution_status") === solutionStatus.feasible;
  const bound = Number(model.info.get("mip_dual_bound"));
  return {
    chosen: found ? Array.from(model.getSolution().colValue, (value) => value > 0.5) : undefined,
    bound: Number.isFinite(bound) ? bound : 0,
  };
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
