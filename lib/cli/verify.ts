import { uncheckedWithoutChannels } from "../check/conflicts.ts";
import { sheetFaults } from "../check/sheets.ts";
import { uncheckedWithoutTerrain, wasOnTerrain } from "../check/sight.ts";
import { verifyForUser } from "../check/verify.ts";
import { readUpload } from "../input/read.ts";
import { UsageError } from "../model/errors.ts";
import type { NetworkResult } from "../model/result.ts";
import { counted, figure, upperBound } from "../model/wording.ts";
import { loadResult } from "./load-result.ts";
import { sheetsIn } from "./load-sheets.ts";
import { firstFew, printable } from "./terminal.ts";
import { loadUpload, type UploadFlags } from "./upload.ts";

const MOST_FAULTS = 50;

/** The last path is the result's. */
export async function runVerify(paths: string[], flags: UploadFlags): Promise<void> {
  if (paths.length < 2)
    throw new UsageError(
      "verify needs the input and then its result: a result.json, or the folder that holds it.",
    );
  const plan = paths.at(-1) as string;
  const [result, sheets] = [await loadResult(plan), sheetsIn(plan)];
  const upload = await loadUpload(paths.slice(0, -1), flags);
  const instance = await readUpload(upload, {
    wasOnTerrain: wasOnTerrain(result.sites),
    sites: result.sites,
  });
  const faults = (await verifyForUser(instance, result)).concat(
    sheetFaults(instance.sites, result.sites, sheets),
  );
  if (faults.length === 0) {
    const unchecked = uncheckedWithoutTerrain(result, instance.terrain);
    const checked = `${counted(result.sites.length, "site")} checked${instance.terrain ? ", with their sight lines" : ""}`;
    console.log(
      unchecked
        ? `OK as far as it can be told without the terrain: ${checked}.\n${unchecked}`
        : `OK: ${checked}. Every plan is valid and ${result.network?.served === undefined ? "leaves no client out" : `within the ${result.network.budget === undefined ? "limits" : "budget"}, and every client is accounted for`}.`,
    );
    if (result.network && !unchecked) console.log(confirmedBounds(result.network).join("\n"));
    const ofChannels = uncheckedWithoutChannels(instance.sites, result);
    if (ofChannels) console.log(ofChannels);
    const names = Object.keys(sheets);
    if (names.length > 0) console.log(`The sheets agree with the plan: ${names.join(", ")}.`);
    return;
  }
  for (const line of firstFew(faults, MOST_FAULTS, (rest) => `… and ${rest} more`))
    console.log(printable(line));
  console.log(`Not valid: ${counted(faults.length, "fault")}.`);
  process.exitCode = 1;
}

/** What the proofs carry, and what more the result claims on the search's word. */
function confirmedBounds(network: NetworkResult): string[] {
  const { checkedBound, lowerBound, checkedCostBound, costBound, checkedServedBound, servedBound } = network;
  const line = (claim: string, checked: number, claimed = checked, show = figure): string =>
    `Proof confirmed: ${claim}.${claimed === checked ? "" : ` The result's own bound of ${show(claimed)} rests on the search.`}`;
  const hasGoal = (checkedCostBound ?? checkedServedBound) !== undefined;
  return [
    (checkedBound > 0 || !hasGoal) &&
      line(`these clients need at least ${counted(checkedBound, "beam")}`, checkedBound, lowerBound),
    // Under a budget the claim is the demand. The bound on cost only follows from it, and is no sum of prices.
    checkedCostBound !== undefined &&
      checkedServedBound === undefined &&
      line(`these clients cost at least ${figure(checkedCostBound)}`, checkedCostBound, costBound),
    checkedServedBound !== undefined &&
      line(
        `the budget serves a demand of at most ${upperBound(checkedServedBound)}`,
        checkedServedBound,
        servedBound,
        upperBound,
      ),
  ].filter((each) => each !== false);
}
