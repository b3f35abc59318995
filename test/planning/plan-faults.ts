import { verify } from "../../lib/index.ts";

/** The verifier's faults, but for that of a failed site. A test that allows one must show by itself that it has no plan. */
export async function planFaults(instance, result, settings = {}) {
  const faults = await verify(instance, result, settings);
  return faults.filter((fault) => !fault.endsWith(": it failed, and has no plan to check"));
}
