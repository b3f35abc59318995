import { figure } from "../../../model/wording.ts";
import { button, type Child, html } from "./dom.ts";

export interface Column<Row> {
  title: string;
  /** `number` aligns right, and `prose` may wrap. */
  kind?: "number" | "prose";
  /** Stands above the titles of neighbouring columns that share it. */
  group?: string;
  cell(row: Row): Child | Child[];
  /** Makes the column sortable. */
  key?(row: Row): number | string;
}

interface Options<Row> {
  label: string;
  pageSize: number;
  /** `false` stands for a column that does not apply. */
  columns: (Column<Row> | false)[];
  attributes?(row: Row): Record<string, string | number | undefined>;
  /** Told the rows on show, whenever they change. */
  onShow?(rows: Row[]): void;
}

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

  constructor(options: Options<Row>, rows: Row[]) {
    this.#options = options;
    this.#columns = options.columns.filter((column) => column !== false);
    const table = html("table", { "aria-label": options.label }, this.#head(), this.#body);
    this.element = html("div", { class: "table" }, html("div", { class: "scroll" }, table), this.#pager);
    this.setRows(rows);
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

  /** Shows the current page or, for printing, up to `most` rows: all of them if it can, else from this page on. */
  show(most = this.#options.pageSize): void {
    const total = this.#rows.length;
    const start = total <= most ? 0 : this.#start;
    const shown = this.#rows.slice(start, start + most);
    this.#body.replaceChildren(...shown.map((row) => this.#row(row)));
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

  #row(row: Row): HTMLElement {
    const cells = this.#columns.map(({ cell, kind }, index) =>
      html(index ? "td" : "th", { class: kind, scope: index ? undefined : "row" }, ...[cell(row)].flat()),
    );
    return html("tr", this.#options.attributes?.(row), ...cells);
  }

  #head(): HTMLElement {
    const groups: HTMLTableCellElement[] = [];
    this.#columns.forEach(({ group }, index) => {
      if (index > 0 && group === this.#columns[index - 1].group) groups[groups.length - 1].colSpan++;
      else groups.push(group ? html("th", {}, html("span", {}, group)) : html("td"));
    });
    const titles = html("tr", {}, ...this.#columns.map((column) => this.#heading(column)));
    return html("thead", {}, groups.length > 1 && html("tr", { class: "groups" }, ...groups), titles);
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

function compare(a: number | string, b: number | string): number {
  return typeof a === "number" && typeof b === "number" ? a - b : NATURAL.compare(String(a), String(b));
}
