/** Solves and verifies an instance with a build of the library, and judges what comes of it. */
import { isDeepStrictEqual } from "node:util";
import { judge } from "./judge.ts";

async function plansOf(solve, { instance, before }) {
  const previous = before && (await solve(before));
  return { previous, result: await solve(instance, { previous }) };
}

/** The previous plan, if any, is made from `before`. */
export async function compare({ solve, verify }, { instance, before }) {
  const { previous, result, error } = await plansOf(solve, { instance, before }).catch((error) => ({
    error,
  }));
  if (error) return { outcome: "error", faults: [`error: ${error.message}`] };
  const { outcome, faults } = judge(instance, result);
  // Only the oracle can tell whether a site was right to fail.
  for (const fault of await verify(instance, result))
    if (!fault.includes(": it failed,")) faults.push(`verify: ${fault}`);
  const beamsOf = ({ sites }) => sites.map(({ beams }) => beams);
  if (before === instance && !isDeepStrictEqual(beamsOf(result), beamsOf(previous)))
    faults.push("unsteady: the beams of an unchanged instance changed");
  return { outcome, faults, previous, result };
}
