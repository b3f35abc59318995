import { firstOf } from "../model/list.ts";
import { countOverBudget, type Result } from "../model/result.ts";
import { sum } from "../model/sum.ts";
import { reasonIn, type Units } from "../model/units.ts";
import { counted, figure } from "../model/wording.ts";
import { firstFew, printable } from "./terminal.ts";

const MOST_NOTES = 5;

/** What goes to standard error: skipped rows, unreachable clients, warnings and failed sites. */
export function describeProblems(
  { sites, rejected, warnings }: Pick<Result, "sites" | "rejected" | "warnings">,
  units: Units = "metric",
): string[] {
  const planned = sites.filter(({ status }) => status !== "failed");
  const unreachable = sum(planned, (site) => site.unreachable.length - countOverBudget(site));
  const examples = planned.flatMap(({ id: site, unreachable }) =>
    firstOf(unreachable, MOST_NOTES, ({ overBudget }) => !overBudget).map(
      ({ id, reason }) => `${id} at ${site}: ${reasonIn(units, reason)}`,
    ),
  );
  const listed = (heading: string, total: number, items: string[]): string[] => [
    ...(total > 0 ? [`warning: ${heading}:`] : []),
    ...items.slice(0, MOST_NOTES).map((item) => `  ${item}`),
    ...(total > MOST_NOTES ? [`  … and ${figure(total - MOST_NOTES)} more, all in the result`] : []),
  ];
  const rows = firstOf(rejected, MOST_NOTES).map(
    ({ file, line, reason }) => `${file}, line ${line}: ${reason}`,
  );
  const errors = sites.flatMap(({ id, error }) => (error ? [`error: Site ${id}: ${error}`] : []));
  return [
    ...firstFew(
      warnings.map((warning) => `warning: ${warning}`),
      2 * MOST_NOTES,
      (rest) => `… and ${counted(rest, "more warning")}`,
    ),
    ...listed(`skipped ${counted(rejected.length, "row")}`, rejected.length, rows),
    ...listed(`${counted(unreachable, "client")} unreachable`, unreachable, examples),
    ...firstFew(errors, 2 * MOST_NOTES, (rest) => `… and ${counted(rest, "more failed site")}`),
  ].map(printable);
}
