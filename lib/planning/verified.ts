import { verifySite } from "../check/verify.ts";
import { describeUnexpected } from "../model/errors.ts";
import type { PlannedSite } from "./channels/network.ts";
import { failedSite } from "./site-result.ts";

/** Every plan passes through here before it is given out. One that the verifier faults fails its site, and no other. */
export function verified<Plan extends PlannedSite>(plan: Plan): Plan {
  const { site, result } = plan;
  if (result.status === "failed") return plan;
  const failed = (error: string): Plan => ({ ...plan, result: failedSite(site, error) });
  try {
    const [fault] = verifySite(site, result);
    return fault ? failed(`The plan did not pass verification: ${fault}`) : plan;
  } catch (error) {
    return failed(describeUnexpected("Verifying", error));
  }
}
