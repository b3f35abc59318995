import { sum } from "../../../model/sum.ts";
import { figure } from "../../../model/wording.ts";
import { button, type Child, html } from "./dom.ts";
import { chosen, live } from "./live.ts";

export interface Column<Row> {
  title: string;
  /** `number` aligns right, and `prose` takes the room that is left. Any other is a name, which wraps when it is long. */
  kind?: "number" | "prose";
  /** Stands above the titles of neighbouring columns that share it. */
  group?: string;
  cell(row: Row): Child | Child[];
  /** Makes the column sortable. */
  key?(row: Row): number | string;
}

export function prose<Row>(title: string, cell: Column<Row>["cell"]): Column<Row> {
  return { title, kind: "prose", cell };
}

export function number<Row>(title: string, cell: Column<Row>["cell"], group?: string): Column<Row> {
  return { title, kind: "number", cell, group };
}

interface Options<Row> {
  label: string;
  rows: Row[];
  pageSize: number;
  /** Paper has no next page to turn to, so it gets this many rows. */
  mostPrinted?: number;
  /** Where the columns would not fit, on a phone or on paper, each row becomes a block with a label on each cell. */
  stacks?: true;
  /** `false` stands for a column that does not apply. */
  columns: (Column<Row> | false)[];
  attributes?(row: Row): Record<string, string | number | undefined>;
  /** Told the rows on show, whenever they change. */
  onShow?(rows: Row[]): void;
}

export const PHONE = matchMedia("screen and (max-width: 600px)");
const MOST_PRINTED = 5000;
/** The most characters across a page, once its names are wrapped. */
const PAPER_WIDTH = 165;
const NATURAL = new Intl.Collator("en", { numeric: true });

/** A table that shows a page of its rows at a time, so that its cost does not grow with their number. */
export class Table<Row> {
  readonly element: HTMLElement;
  readonly #options: Options<Row>;
  readonly #columns: Column<Row>[];
  readonly #body = html("tbody");
  readonly #place = html("span", { role: "status" });
  readonly #back = button("‹ Previous", () => this.#turn(-1));
  readonly #next = button("Next ›", () => this.#turn(1));
  readonly #pager = html("div", { class: "pager" }, this.#place, this.#back, this.#next);
  #rows: Row[] = [];
  #start = 0;
  #order?: { heading: HTMLElement; key: (row: Row) => number | string; sign: number };

  constructor(options: Options<Row>) {
    this.#options = options;
    this.#columns = options.columns.filter((column) => column !== false);
    const table = html("table", { "aria-label": options.label }, this.#head(), this.#body);
    this.element = html("div", { class: "table" }, html("div", { class: "scroll" }, table), this.#pager);
    this.#rows = options.rows;
    live(this.element, () => this.show());
  }

  setRows(rows: Row[]): void {
    const order = this.#order;
    this.#rows = order ? rows.toSorted((a, b) => order.sign * compare(order.key(a), order.key(b))) : rows;
    this.#start = 0;
    this.show();
  }

  /** Turns to the page that holds a row. */
  reveal(row: Row): void {
    const place = this.#rows.indexOf(row);
    const start = place - (place % this.#options.pageSize);
    if (place < 0 || start === this.#start) return;
    this.#start = start;
    this.show();
  }

  /** Shows the current page. Paper gets all the rows if it can, and else those from this page on. */
  show(): void {
    const { pageSize, mostPrinted = MOST_PRINTED, stacks = false } = this.#options;
    const most = chosen.printing ? mostPrinted : pageSize;
    const total = this.#rows.length;
    const start = total <= most ? 0 : this.#start;
    const shown = this.#rows.slice(start, start + most);
    const rows = shown.map((row) => this.#row(row));
    this.#body.replaceChildren(...rows);
    const isCramped = chosen.printing ? this.#width(rows) > PAPER_WIDTH : PHONE.matches;
    this.element.classList.toggle("stacked", stacks && isCramped);
    this.#pager.hidden = shown.length === total;
    this.#place.textContent = `${figure(start + 1)}–${figure(start + shown.length)} of ${figure(total)}`;
    // Not `disabled`, which would drop the keyboard's focus on reaching the last page.
    this.#back.setAttribute("aria-disabled", String(start === 0));
    this.#next.setAttribute("aria-disabled", String(start + most >= total));
    this.#options.onShow?.(shown);
  }

  #turn(pages: number): void {
    const row = this.#rows[this.#start + pages * this.#options.pageSize];
    if (row !== undefined) this.reveal(row);
  }

  #row(row: Row): HTMLTableRowElement {
    const cells = this.#columns.map(({ title, group, cell, kind }, index) => {
      const content = [cell(row)].flat();
      const label = group ? `${group}, ${title.toLowerCase()}` : title;
      return html(
        index ? "td" : "th",
        index ? { class: kind, "data-label": label } : { class: kind, scope: "row" },
        ...(kind ? content : [html("div", { class: "name" }, ...content)]),
      );
    });
    return html("tr", this.#options.attributes?.(row), ...cells);
  }

  /** In characters, with two between the columns. Prose takes what is left. */
  #width(rows: HTMLTableRowElement[]): number {
    return sum(this.#columns.entries(), ([index, { title, kind }]) => {
      const lengths = kind === "prose" ? [] : rows.map(({ cells }) => cells[index].textContent?.length ?? 0);
      return 2 + Math.max(title.length, ...lengths);
    });
  }

  #head(): HTMLElement {
    const groups: HTMLTableCellElement[] = [];
    this.#columns.forEach(({ group }, index) => {
      // The first column stays in place when the table is swiped, so it spans no other.
      if (index > 1 && group === this.#columns[index - 1].group) groups[groups.length - 1].colSpan++;
      else groups.push(group ? html("th", {}, html("span", {}, group)) : html("td"));
    });
    const titles = html("tr", {}, ...this.#columns.map((column) => this.#heading(column)));
    const hasGroups = this.#columns.some(({ group }) => group);
    return html("thead", {}, hasGroups && html("tr", { class: "groups" }, ...groups), titles);
  }

  #heading({ title, kind, key }: Column<Row>): HTMLElement {
    const heading = html("th", { scope: "col", class: kind });
    heading.append(key ? button(title, () => this.#sort(heading, key)) : title);
    return heading;
  }

  #sort(heading: HTMLElement, key: (row: Row) => number | string): void {
    const sign = this.#order?.heading === heading ? -this.#order.sign : 1;
    this.#order?.heading.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    this.#order = { heading, key, sign };
    this.setRows(this.#rows);
  }
}

/** The same columns, for a table whose rows are indices into `rows`. */
export function byIndex<Row>(rows: Row[], columns: (Column<Row> | false)[]): (Column<number> | false)[] {
  return columns.map(
    (column) => column && { ...column, key: undefined, cell: (at) => column.cell(rows[at]) },
  );
}

function compare(a: number | string, b: number | string): number {
  return typeof a === "number" && typeof b === "number" ? a - b : NATURAL.compare(String(a), String(b));
}
