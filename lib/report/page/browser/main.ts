import type { Units } from "../../../model/units.ts";
import type { PageRun, PageSite } from "../page-data.ts";
import { html } from "./dom.ts";
import { chosen } from "./lengths.ts";
import { notices } from "./notices.ts";
import { SiteList } from "./site-list.ts";

function embedded<Value>(id: string): Value {
  return JSON.parse(document.getElementById(id)?.textContent ?? "");
}

const run = embedded<PageRun>("run");
const sites = embedded<PageSite[]>("sites");
if (run.compared) for (const site of sites) site.changes ??= {};
chosen.units = run.runSettings.units ?? "metric";
const list = new SiteList(sites, run);
document
  .querySelector("main")
  ?.replaceWith(
    html("main", {}, html("div", { class: "notices" }, ...notices(run, sites)), ...list.elements),
  );

const units = html(
  "select",
  { "aria-label": "Units" },
  new Option("metres", "metric"),
  new Option("feet and miles", "imperial"),
);
units.value = chosen.units;
units.addEventListener("change", () => {
  chosen.units = units.value as Units;
  list.refresh();
});
if (sites.some(({ rectangles }) => !rectangles)) document.querySelector(".masthead")?.append(units);

function followAddress(): void {
  const address = new URLSearchParams(location.hash.slice(1));
  list.open(address.get("site"), address.get("client") ?? undefined);
}

followAddress();
addEventListener("hashchange", followAddress);
// A link to the address that is already shown changes no hash, but should still lead to its site.
addEventListener("click", ({ target }) => {
  if (target instanceof HTMLAnchorElement && target.hash === location.hash) followAddress();
});
addEventListener("beforeprint", () => list.setPrinting(true));
addEventListener("afterprint", () => list.setPrinting(false));
