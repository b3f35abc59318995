import { groupBy } from "../../model/group-by.ts";
import type { List } from "../../model/list.ts";
import { sum, tidied } from "../../model/sum.ts";
import { totalMaterials } from "../materials.ts";
import { SCRIPT, SCRIPT_HASH, STYLE } from "../page.generated.ts";
import type { RunSubject } from "../subject.ts";
import { escapeMarkup, scriptJson, utf8 } from "../text.ts";
import { answer } from "./answer.ts";
import { changeTiles } from "./change-tiles.ts";
import type { Excerpt, PageRun, SettingsInUse } from "./page-data.ts";
import { rolloutSection } from "./rollout.ts";

const EXCERPT_BYTES = 200_000;
const FILES_LEAD = "Written with this report, and never thinned: ";
const MOST_READINGS = 20;
const POLICY = `default-src 'none'; script-src '${SCRIPT_HASH}'; style-src 'unsafe-inline'; img-src data:`;
const LOGO = `<svg viewBox="0 0 24 24" aria-hidden="true"><path d="M9 15 4.5 2.8A13 13 0 0 1 15.5 3.7Z" fill="#2a6fdb"/><path d="M9 15 20.5 7A14 14 0 0 1 23 15Z" fill="#d9820b"/><path d="M9 15 13 22A8 8 0 0 1 1 15Z" fill="#0f9d76"/></svg>`;

/** report.html is this head, the sites' entries with commas between them, and the tail. */
export function pageHead(subject: RunSubject): string {
  const { title, sites, rejected, warnings, compared, removed = [], files } = subject;
  const run: PageRun = {
    relief: subject.relief,
    compared,
    network: subject.network !== undefined,
    runSettings: subject.settings ?? {},
    settings: excerpt(settingsInUse(sites)),
    materials: excerpt(totalMaterials(sites.flatMap(({ materials }) => materials))),
    masts: mastsPaid(sites),
    readings: excerpt(subject.readings ?? [], MOST_READINGS),
    rejected: excerpt(rejected),
    warnings: excerpt(warnings),
    removed: excerpt(removed.map(({ id, count }) => ({ id, count }))),
  };
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeMarkup(title)} · beamplan</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<header>
<p class="masthead">${LOGO}<b>beamplan</b><span>${escapeMarkup(title)}</span></p>
${answer(subject)}
${compared ? changeTiles(sites, removed) : ""}
</header>
${rolloutSection(subject)}
<main><noscript><p>The tables and plots need JavaScript. The same figures are in the files named below.</p></noscript></main>
<footer>${FILES_LEAD}${files.join(", ")}. Azimuths are degrees clockwise from true north.</footer>
<script type="application/json" id="run">${scriptJson(run)}</script>
<script type="application/json" id="sites">[`;
}

export function pageTail(): string {
  return `]</script>\n<script>${SCRIPT}</script>\n</body>\n</html>\n`;
}

/** The files that were written with a page, of this release or an earlier one. */
export function filesNamedIn(page: string): string[] | undefined {
  return new RegExp(`<footer>${FILES_LEAD}(.*?)\\. `).exec(page)?.[1].split(", ");
}

/** Each set of settings once, the most used first. */
function settingsInUse(sites: RunSubject["sites"]): SettingsInUse[] {
  const read = sites.flatMap(({ id, settings }) => (settings ? { id, settings } : []));
  return [...groupBy(read, ({ settings }) => JSON.stringify(settings)).values()]
    .map((alike) => ({ settings: alike[0].settings, sites: alike.length, first: alike[0].id }))
    .sort((a, b) => b.sites - a.sites);
}

function mastsPaid(sites: RunSubject["sites"]): PageRun["masts"] {
  const costs = sites.flatMap(({ bill }) => bill?.mastCost || []);
  return costs.length > 0 ? { count: costs.length, cost: tidied(sum(costs)) } : undefined;
}

function excerpt<Item>(all: List<Item>, most = all.length): Excerpt<Item> {
  const items: Item[] = [];
  let room = EXCERPT_BYTES;
  for (const item of all) {
    room -= utf8(scriptJson(item)).length;
    if (room < 0 || items.length === most) break;
    items.push(item);
  }
  return { items, total: all.length };
}
