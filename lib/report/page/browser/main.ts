import type { Units } from "../../../model/units.ts";
import { withUses } from "../../mast-use.ts";
import type { PageEntry, PageRun } from "../page-data.ts";
import { html } from "./dom.ts";
import { chosen, redraw } from "./live.ts";
import { notices } from "./notices.ts";
import { SiteList } from "./site-list.ts";
import { PHONE } from "./table.ts";

function embedded<Value>(id: string): Value {
  return JSON.parse(document.getElementById(id)?.textContent ?? "");
}

const run = embedded<PageRun>("run");
const sites = withUses(embedded<PageEntry[]>("sites"));
if (run.compared) for (const site of sites) site.changes ??= {};
chosen.units = run.runSettings.units ?? "metric";
const list = new SiteList(sites, run);
const main = html("main", {}, html("div", { class: "notices" }, ...notices(run, sites)), ...list.elements);
document.querySelector("main")?.replaceWith(main);

const systems = [new Option("metres", "metric"), new Option("feet and miles", "imperial")];
const units = html("select", { "aria-label": "Units" }, ...systems);
units.value = chosen.units;
units.addEventListener("change", () => {
  chosen.units = units.value as Units;
  redraw();
});
if (sites.some(({ rectangles }) => !rectangles)) document.querySelector(".masthead")?.append(units);

function followAddress(): void {
  const { site, client, beam } = Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
  list.open(site, { client, beam });
}

followAddress();
addEventListener("hashchange", followAddress);
// A link to the address that is already shown changes no hash, but should still lead to its site.
addEventListener("click", ({ target }) => {
  if (target instanceof HTMLAnchorElement && target.hash === location.hash) followAddress();
});
PHONE.addEventListener("change", () => redraw());
addEventListener("beforeprint", () => {
  chosen.printing = true;
  redraw(document.querySelector(".alone") ?? document);
});
addEventListener("afterprint", () => {
  chosen.printing = false;
  document.querySelector(".alone")?.classList.remove("alone");
  redraw();
});
