import { counted, figure } from "../../../model/wording.ts";
import type { Excerpt, PageRun, PageSite } from "../page-data.ts";
import { type Child, note, section } from "./dom.ts";
import { link } from "./status.ts";
import { type Column, number, prose, Table } from "./table.ts";

/** What went wrong or was left out, unfolded and above the sites, so that it cannot be missed. */
export function notices(run: PageRun, sites: PageSite[]): Child[] {
  const failed = sites.filter(({ status }) => status === "failed");
  const warnings = [
    ...run.warnings.items.map((warning) => ({ site: undefined, warning })),
    ...sites.flatMap((site) => site.warnings.map((warning) => ({ site, warning }))),
  ];
  const warned = warnings.length + run.warnings.total - run.warnings.items.length;
  const dropped: Column<PageRun["removed"]["items"][number]>[] = [
    { title: "Site", cell: ({ id }) => id },
    prose("Change", ({ count }) => `No longer in the input: ${counted(count, "beam")} removed.`),
  ];
  return [
    notice("bad", "failed site", { items: failed, total: failed.length }, [
      { title: "Site", cell: link },
      number("Clients", ({ clients }) => figure(clients)),
      prose("Error", ({ error }) => error),
    ]),
    notice("bad", "rejected row", run.rejected, [
      { title: "File", cell: ({ file }) => file },
      number("Line", ({ line }) => String(line)),
      prose("Reason", ({ reason }) => reason),
    ]),
    notice("warn", "warning", { items: warnings, total: warned }, [
      { title: "About", cell: ({ site }) => (site ? link(site) : "the input") },
      prose("Warning", ({ warning }) => warning),
    ]),
    notice("warn", "dropped site", run.removed, dropped, "changes.csv"),
  ];
}

function notice<Row>(
  tone: string,
  noun: string,
  { items, total }: Excerpt<Row>,
  columns: Column<Row>[],
  whole = "result.json",
): Child {
  if (total === 0) return undefined;
  const label = counted(total, noun);
  const more =
    items.length < total && note(`${figure(items.length)} are listed here. ${whole} has them all.`);
  return section(
    `notice ${tone}`,
    label,
    new Table({ label, pageSize: 5, columns, rows: items }).element,
    more,
  );
}
