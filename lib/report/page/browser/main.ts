import type { PageRun, PageSite } from "../page-data.ts";
import { html } from "./dom.ts";
import { notices } from "./notices.ts";
import { SiteList } from "./site-list.ts";

function embedded<Value>(id: string): Value {
  return JSON.parse(document.getElementById(id)?.textContent ?? "");
}

const run = embedded<PageRun>("run");
const sites = embedded<PageSite[]>("sites");
const list = new SiteList(sites, run.compared);
document
  .querySelector("main")
  ?.replaceWith(
    html("main", {}, html("div", { class: "notices" }, ...notices(run, sites)), ...list.elements),
  );

function followAddress(): void {
  list.open(new URLSearchParams(location.hash.slice(1)).get("site"));
}

followAddress();
addEventListener("hashchange", followAddress);
// A link to the address that is already shown changes no hash, but should still lead to its site.
addEventListener("click", ({ target }) => {
  if (target instanceof HTMLAnchorElement && target.hash === location.hash) followAddress();
});
addEventListener("beforeprint", () => list.setPrinting(true));
addEventListener("afterprint", () => list.setPrinting(false));
