import { firstOf } from "../model/list.ts";
import type { Result } from "../model/result.ts";
import { sum } from "../model/sum.ts";
import { reasonIn, type Units } from "../model/units.ts";
import { counted, figure } from "../model/wording.ts";
import { countOf, kindOf, totalLeftOut, UNSERVED, type Unserved } from "../report/unserved.ts";
import { firstFew, printable } from "./terminal.ts";

const MOST_NOTES = 5;

/** What goes to standard error: skipped rows, clients who are not served, warnings and failed sites. */
export function describeProblems(
  { sites, rejected, warnings }: Pick<Result, "sites" | "rejected" | "warnings">,
  units: Units = "metric",
): string[] {
  const planned = sites.filter(({ status }) => status !== "failed");
  const counts = planned.map(({ unreachable }) => ({
    ...totalLeftOut(unreachable),
    unreachable: unreachable.length,
  }));
  const listed = (heading: string, total: number, items: string[]): string[] => [
    ...(total > 0 ? [`warning: ${heading}:`] : []),
    ...items.slice(0, MOST_NOTES).map((item) => `  ${item}`),
    ...(total > MOST_NOTES ? [`  … and ${figure(total - MOST_NOTES)} more, all in the result`] : []),
  ];
  const unserved = (kind: Unserved): string[] => {
    const total = sum(counts, (site) => countOf(kind, site));
    const examples = planned
      .filter((_, index) => countOf(kind, counts[index]) > 0)
      .slice(0, MOST_NOTES)
      .flatMap(({ id: site, unreachable }) =>
        firstOf(unreachable, MOST_NOTES, (client) => kindOf(client) === kind).map(
          ({ id, reason }) =>
            `${id} at ${site}${reason === kind.words ? "" : `: ${reasonIn(units, reason)}`}`,
        ),
      );
    return listed(`${counted(total, "client")} ${kind.words}`, total, examples);
  };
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
    ...UNSERVED.flatMap(unserved),
    ...firstFew(errors, 2 * MOST_NOTES, (rest) => `… and ${counted(rest, "more failed site")}`),
  ].map(printable);
}
