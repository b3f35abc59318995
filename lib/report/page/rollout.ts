/** What to build first, and who costs most to serve. */
import { type Bill, costPerClient, type Rollout, rolloutOf } from "../../model/bill.ts";
import { counted, figure, percent, price } from "../../model/wording.ts";
import { describeHeadStart, headStart } from "../goal-wording.ts";
import type { RunSubject } from "../subject.ts";
import { escapeMarkup, rounded } from "../text.ts";
import { MOST_MARKS, rolloutChart } from "./rollout-chart.ts";

const MOST_MILESTONES = 14;
const MOST_COSTLY = 6;

/** A number's column is set to the right. */
type Column<Row> = [title: string, cell: (row: Row) => string, kind?: "number"];

export function rolloutSection({ sites, network }: RunSubject): string {
  const bills = sites.flatMap(({ bill }) => bill ?? []);
  const rollout = rolloutOf(bills);
  if (network?.demand === undefined || rollout.steps.length === 0) return "";
  const { demand } = network;
  const isPriced = network.cost !== undefined;
  const ringed = rollout.steps.length <= MOST_MARKS ? ", which is ringed" : "";
  const opens = rollout.steps.some(({ mastCost }) => mastCost)
    ? ` A mast is paid with its first beam${ringed}.`
    : "";
  const lead = describeHeadStart(rollout, demand);
  return `<div class="cards">
<section class="card rollout"><h2>What to build first</h2>${lead ? `<p class="facts">${lead}</p>` : ""}
<div class="beside">${rolloutChart(rollout, demand)}${milestones(rollout, demand, isPriced)}</div>
<p class="note">Beams go by the demand that they serve${isPriced ? " for their price" : ""}, and each client waits for its own beam.${opens} The table has running totals, and rollout.csv every step. If building may stop early, plan again with that <code>--budget</code>, which can serve more.</p></section>
${costliest(bills, isPriced)}</div>`;
}

function table<Row>(label: string, rows: Row[], columns: (Column<Row> | false)[]): string {
  const shown = columns.filter((column) => column !== false);
  const cell = (tag: string, text: string, kind?: string): string =>
    kind
      ? `<${tag} class="${kind}">${escapeMarkup(text)}</${tag}>`
      : `<${tag}><div class="name">${escapeMarkup(text)}</div></${tag}>`;
  const head = shown.map(([title, , kind]) => cell("th", title, kind)).join("");
  const body = rows.map(
    (row) => `<tr>${shown.map(([, textOf, kind]) => cell("td", textOf(row), kind)).join("")}</tr>`,
  );
  return `<div class="scroll"><table aria-label="${label}"><thead><tr>${head}</tr></thead><tbody>${body.join("")}</tbody></table></div>`;
}

/** Every step where they are few, and else the first 1, 2, 5, 10 and so on. */
function milestones(rollout: Rollout, demand: number, isPriced: boolean): string {
  const { steps } = rollout;
  const isAll = steps.length <= MOST_MILESTONES;
  const lead = headStart(rollout);
  const rows = steps
    .map((step, index) => ({ ...step, count: index + 1 }))
    .filter(
      ({ count }) => isAll || /^[125]0*$/.test(String(count)) || count === lead || count === steps.length,
    )
    .slice(-MOST_MILESTONES);
  return table("Order of building", rows, [
    [isAll ? "Order" : "First beams", ({ count }) => figure(count), "number"],
    isAll && ["Beam", ({ item, mastCost }) => item.id + (mastCost ? " + mast" : "")],
    isPriced && ["Spent", ({ after }) => price(after.spent ?? 0), "number"],
    ["Clients", ({ after }) => figure(after.clients), "number"],
    ["Demand", ({ after }) => percent(after.demand, demand), "number"],
  ]);
}

function costliest(bills: Bill[], isPriced: boolean): string {
  const rows = bills
    .flatMap((bill) =>
      costPerClient(bill).map((each, index) => ({ site: bill.site, ...bill.items[index], each })),
    )
    .filter(({ installed }) => !installed)
    .sort((a, b) => b.each - a.each)
    .slice(0, MOST_COSTLY);
  const names = ({ named, clients }: (typeof rows)[number]): string =>
    named.join(", ") + (clients > named.length ? ` and ${counted(clients - named.length, "other")}` : "");
  const title = "Clients who cost most";
  const share = ({ clients }: (typeof rows)[number]): string =>
    clients === 1 ? "all of it" : `1/${figure(clients)}`;
  const listed = table(title, rows, [
    ["Clients", names],
    ["Site", ({ site }) => site],
    ["Beam", ({ id }) => id],
    ["Order", ({ order = 0 }) => figure(order), "number"],
    isPriced && ["Cost of each", ({ each }) => price(rounded(each, 2)), "number"],
    !isPriced && ["Share of a beam", share, "number"],
  ]);
  const note = isPriced
    ? "Each has an equal part of its beam's price, and of its mast's. clients.csv has every client's."
    : "These have the new beams with the fewest clients.";
  return `<section class="card"><h2>${title}</h2>${listed}<p class="note">${note}</p></section>`;
}
