/** Binary programmes by HiGHS, whose WebAssembly is loaded the first time that one is needed. */
import type { Highs } from "highs";
import type { StopRule } from "../solver/cover.ts";
import type { BinaryOutcome, BinaryProgram } from "../solver/packing/integer-model.ts";

/** The search is bounded by work and not by time, so that its result repeats. */
const MOST_SIMPLEX_ITERATIONS = 30_000;

let loading: Promise<Highs> | undefined;

export async function solveWithHighs(
  { costs, constraints }: BinaryProgram,
  shouldStop: StopRule,
  { iterations = Infinity, seconds = Infinity }: { iterations?: number; seconds?: number } = {
    iterations: MOST_SIMPLEX_ITERATIONS,
  },
): Promise<BinaryOutcome> {
  // The package's types describe its CommonJS build, where the loader would be one `default` deeper.
  loading ??= import("highs").then(({ default: load }) => (load as unknown as () => Promise<Highs>)());
  const highs = await loading;
  const { callbackType, modelStatus, variableType } = highs.constants;
  const [numCols, numRows] = [costs.length, constraints.length];
  const terms = constraints.flatMap((constraint) => constraint.terms);
  const starts = [0];
  for (const constraint of constraints) starts.push(starts[starts.length - 1] + constraint.terms.length);

  const data = {
    numCols,
    numRows,
    colCost: costs,
    colLower: costs.map(() => 0),
    colUpper: costs.map(() => 1),
    integrality: costs.map(() => variableType.integer),
    rowLower: constraints.map(({ least }) => least),
    rowUpper: constraints.map(({ most }) => most),
    matrix: {
      format: "csr" as const,
      numCols,
      numRows,
      starts,
      indices: terms.map(([variable]) => variable),
      values: terms.map(([, coefficient]) => coefficient),
    },
  };
  return highs.withModel(data, (model): BinaryOutcome => {
    model.options.set({ output_flag: false, mip_rel_gap: 0, time_limit: Math.min(seconds, 1e9) });
    const outcome = model.run({
      [callbackType.mipInterrupt]: (event) => {
        if (Number(event.data.mip_total_lp_iterations) > iterations || shouldStop()) event.interrupt();
        return undefined;
      },
    });
    if (outcome.modelStatus === modelStatus.infeasible) return { bound: Infinity };
    const found = model.info.get("primal_solution_status") === highs.constants.solutionStatus.feasible;
    const bound = Number(model.info.get("mip_dual_bound"));
    return {
      chosen: found ? Array.from(model.getSolution().colValue, (value) => value > 0.5) : undefined,
      bound: Number.isFinite(bound) ? bound : 0,
    };
  });
}
