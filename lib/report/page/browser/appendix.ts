/** What follows the table of sites: the masts that serve nobody, the bill of materials and the settings. */

import { groupBy } from "../../../model/group-by.ts";
import { counted, figure, price } from "../../../model/wording.ts";
import { isSpare } from "../../mast-use.ts";
import type { Material } from "../../materials.ts";
import type { PageRun, PageSite, SettingsInUse } from "../page-data.ts";
import { type Child, html, note, section } from "./dom.ts";
import { chosen, liveContent } from "./live.ts";
import { type Column, number, prose, Table } from "./table.ts";

const MOST_SPARE_NAMED = 120;

export function appendix(run: PageRun, sites: PageSite[]): HTMLElement {
  return html("div", { class: "cards" }, ...spareMasts(sites), materials(run), settings(run));
}

function spareMasts(sites: PageSite[]): HTMLElement[] {
  return [...groupBy(sites.filter(isSpare), ({ use }) => use)].map(([use, masts]) => {
    const names = (): Child[] => {
      const named = chosen.printing ? masts : masts.slice(0, MOST_SPARE_NAMED);
      return [
        html("p", { class: "names" }, named.map(({ id }) => id).join(" · ")),
        named.length < masts.length && note(`Search for “${use}” to see all ${figure(masts.length)}.`),
      ];
    };
    const meaning = use === "idle" && note("Their installed antennas serve nobody.");
    const title = `${counted(masts.length, "mast")} ${use}`;
    return section("card", title, liveContent(html("div"), names), meaning);
  });
}

export function modelName({ model }: Material): string {
  return model ?? "set to width";
}

function materials({ materials: { items, total }, masts }: PageRun): Child {
  if (total === 0) return undefined;
  const upgrade = items.some(({ installed }) => installed > 0);
  const priced = items.some(({ cost }) => cost !== undefined);
  const columns: (Column<Material> | false)[] = [
    { title: "Model", cell: modelName },
    upgrade && number("New", (material) => figure(material.new)),
    upgrade && number("Installed", ({ installed }) => figure(installed)),
    number("Antennas", (material) => figure(material.new + material.installed)),
    priced && number("Cost", ({ cost = 0 }) => price(cost)),
  ];
  const label = "Bill of materials";
  return section(
    "card",
    label,
    new Table({ label, pageSize: 15, columns, rows: items }).element,
    masts && note(`The plan also pays ${price(masts.cost)} for ${counted(masts.count, "mast")}.`),
    note("materials.csv has it mast by mast."),
  );
}

function settings({ settings: { items, total }, runSettings }: PageRun): Child {
  const whom = ({ sites, first }: SettingsInUse): string =>
    total === 1 ? "Every site" : sites === 1 ? first : `${first} and ${counted(sites - 1, "other")}`;
  const rows = [
    ...(Object.keys(runSettings).length > 0 ? [{ whom: "The run", settings: runSettings }] : []),
    ...items.map((each) => ({ whom: whom(each), settings: each.settings })),
  ];
  const columns: Column<(typeof rows)[number]>[] = [
    { title: "For", cell: (row) => row.whom },
    prose("Settings", (row) => lines(row.settings).map((line) => html("div", {}, line))),
  ];
  const label = "Settings used";
  const more = items.length < total ? ` ${figure(total - items.length)} more sets are left out.` : "";
  const naming = note(`Named as in a settings file, with lengths in metres.${more}`);
  return section("card", label, new Table({ label, pageSize: 5, columns, rows }).element, naming);
}

/** Plain settings share a line. One that has parts gets its own, and a list gets one for each item. */
function lines(settings: object, path = ""): string[] {
  const [simple, nested]: string[][] = [[], []];
  for (const [name, value] of Object.entries(settings)) {
    const linesOf = (part: unknown): string[] =>
      part instanceof Object ? lines(part, `${name}: `) : [`${name}: ${part}`];
    if (value instanceof Object) nested.push(...[value].flat().flatMap(linesOf));
    else simple.push(`${name} ${value}`);
  }
  return simple.length > 0 ? [path + simple.join(", "), ...nested] : nested;
}
