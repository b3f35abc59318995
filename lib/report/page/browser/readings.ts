/** How each file was read, so that a wrong column or unit can be seen. */
import {
  describeContents,
  describeField,
  factsOf,
  firstRowsOf,
  type Reading,
} from "../../../model/reading.ts";
import { capitalized, counted } from "../../../model/wording.ts";
import type { Excerpt } from "../page-data.ts";
import { type Child, html, note, section } from "./dom.ts";
import { fold } from "./live.ts";
import { type Column, Table } from "./table.ts";

const MOST_UNFOLDED = 3;

export function readings({ items, total }: Excerpt<Reading>): Child {
  if (total === 0) return undefined;
  const folds = items.map((reading) => oneReading(reading, total <= MOST_UNFOLDED));
  const rest = total - items.length;
  const more = rest > 0 && note(`“beamplan inspect --json” shows the ${counted(rest, "other")} too.`);
  return section("card readings", "How the input was read", ...folds, more);
}

function oneReading(reading: Reading, isOpen: boolean): HTMLElement {
  const used = reading.columns.map((column) => `${column.header} → ${describeField(column)}`).join(" · ");
  const facts = [...(used ? [["Columns", used]] : []), ...factsOf(reading)];
  const [titles, ...rows] = firstRowsOf(reading);
  const columns = titles.map(
    (title, index): Column<string[]> => ({ title: capitalized(title), cell: (row) => row[index] }),
  );
  const content = html(
    "div",
    { class: "reading" },
    html("dl", {}, ...facts.flatMap(([label, fact]) => [html("dt", {}, label), html("dd", {}, fact)])),
    rows.length > 0 &&
      new Table({ label: `First rows of ${reading.file}`, pageSize: rows.length, columns, rows }).element,
  );
  return fold([html("b", {}, reading.file), `: ${describeContents(reading)}`], () => [content], isOpen);
}
