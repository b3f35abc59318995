import { sum } from "../../../model/sum.ts";
import { counted, figure, nouns, price } from "../../../model/wording.ts";
import { isSpare } from "../../mast-use.ts";
import { materialsOf } from "../../materials.ts";
import { countOf, LEFT_OUT, UNSERVED } from "../../unserved.ts";
import { type PageSite, toRows } from "../page-data.ts";
import { modelName } from "./appendix.ts";
import { describeClient } from "./bearings.ts";
import { type Details, detailsOf } from "./details.ts";
import { button, type Child, html, note } from "./dom.ts";
import { length } from "./lengths.ts";
import { chosen, live, liveContent } from "./live.ts";
import { paperScene } from "./paper-scene.ts";
import { MOST_GREY, type Scene } from "./picture.ts";
import { Plot } from "./plot.ts";
import { polarScene } from "./polar-scene.ts";
import { profileLists } from "./profiles.ts";
import { radialScale, SCALE_NAMES, type ScaleName } from "./radial-scale.ts";
import { icon, unservedIcon, wedge } from "./shapes.ts";
import {
  aim,
  BEAMS_TO_A_PAGE,
  beamColumns,
  changeList,
  moveList,
  rectangleColumns,
  unservedList,
} from "./site-tables.ts";
import { changeWords, gapOf, type Sought, servedBy, statusTag } from "./status.ts";
import { byIndex, Table } from "./table.ts";

const MOST_BEAMS_PRINTED = 1000;
/** Those that a page has room for beside the smallest plot. */
const MOST_LINES = 46;

/** Everything about one site: the page that an installer is handed. */
export function sitePage(site: PageSite, network: boolean, { client, beam }: Sought = {}): HTMLElement {
  const details = detailsOf(site, client);
  const { found } = details;
  // The print styles hide all else while a sheet is marked as alone.
  const printAlone = (): void => {
    document.querySelector(".alone")?.classList.remove("alone");
    sheet.classList.add("alone");
    print();
  };
  const actions = [button("Print", printAlone), html("a", { href: "#sites-heading" }, "All sites ↑")];
  const heading = html(
    "div",
    { class: "heading" },
    html("h3", { tabindex: -1 }, site.id),
    statusTag(site, network),
    liveContent(html("span", { class: "facts" }), () => [facts(site)]),
    html("span", { class: "actions" }, ...actions),
  );
  const body = html(
    "div",
    {},
    site.error !== undefined && html("p", { class: "alert bad" }, site.error),
    found && liveContent(html("p", { class: "alert plain" }), () => [describeClient(found, details)]),
    ...remarks(site).map((remark) => html("p", { class: "alert plain" }, remark)),
    ...site.warnings.map((warning) =>
      html("p", { class: "alert warn" }, html("b", {}, "Warning: "), warning),
    ),
  );
  const kind = isSpare(site) && site.count === 0 ? "sheet bare" : "sheet";
  const sheet = html("article", { class: kind, "aria-label": site.id }, html("header", {}, heading), body);
  const lists = [
    changeList(details),
    moveList(details),
    ...UNSERVED.map((each) => unservedList(details, each)),
  ];
  if (site.count === 0 && details.dots.length === 0) body.append(html("div", {}, ...lists));
  else {
    const [picture, table] = pictureAndTable(sheet, details, beam);
    const abridged =
      details.abridged && note("In a run this large, beams.csv names the clients that pin each beam.");
    const tables = html("div", {}, site.count > 0 && table, ...crewNotes(details), abridged, ...lists);
    body.append(html("div", { class: details.paper ? "plan paper" : "plan" }, picture, tables));
  }
  body.append(profileLists(details) || "");
  live(body, () => {
    if (!chosen.printing) return;
    // A sheet that must run on to another page keeps only its plot and its beams together.
    const [all, beams] = [printedLines(body), printedLines(body.querySelector(".table") ?? body) + 12];
    body.style.setProperty("--lines", String(all > MOST_LINES ? Math.min(all, beams) : all));
  });
  return sheet;
}

/** About how many lines of a table all but the plot will take on paper. The plot gets the rest of the page. */
function printedLines(part: Element): number {
  const all = (selector: string): Element[] => [...part.querySelectorAll(selector)];
  const wrapped = (selector: string, perLine: number): number =>
    sum(all(selector), ({ textContent }) => Math.ceil((textContent ?? "").length / perLine));
  return (
    all("tr").length +
    4.5 * all(".stacked tbody tr").length +
    0.8 * (wrapped("td.prose", 100) - all("td.prose").length) +
    1.2 * wrapped(".alert, .note", 115) +
    2 * all(".alert, h4, summary").length +
    8 * sum(all(".profiles"), ({ childElementCount }) => Math.ceil(childElementCount / 3))
  );
}

function facts(site: PageSite): string {
  const { beam, client } = nouns(site.rectangles);
  const served = `${figure(servedBy(site))} of ${counted(site.clients, client)} served`;
  const parts = site.status === "failed" ? [served] : [counted(site.count, beam), served];
  for (const kind of LEFT_OUT)
    if (site[kind.mark]) parts.push(`${figure(countOf(kind, site))} ${kind.words}`);
  if (site.cost !== undefined) parts.push(`costs ${price(site.cost)}`);
  if (site.changes) parts.push(changeWords(site));
  if (site.lat !== undefined) parts.push(`mast at ${site.lat}, ${site.lon}`);
  if (site.height !== undefined) parts.push(`antennas ${length(site.height)} up`);
  return parts.join(" · ");
}

/** What must be on the sheet when it is printed alone. */
function crewNotes({ beams, compass }: Details): Child[] {
  if (beams.length === 0) return [];
  const side =
    compass && `${figure(Math.abs(compass.declination))}° ${compass.declination < 0 ? "west" : "east"}`;
  const sentences = [
    "Azimuths are clockwise from true north.",
    compass && `A compass here points ${side} of it on ${compass.date}, by the World Magnetic Model.`,
    beams.some(({ tilt }) => tilt !== undefined) && "A negative tilt is downwards.",
    beams.some(({ conflicts }) => conflicts) &&
      "Conflicts are clients that stand inside another mast’s beam of their own channel.",
  ];
  const toFit = materialsOf(beams).filter((material) => material.new > 0);
  const bill = toFit.map((material) => `${figure(material.new)} × ${modelName(material)}`).join(", ");
  return [
    note(sentences.filter(Boolean).join(" ")),
    toFit.some(({ model }) => model !== undefined) &&
      note(`Antennas${beams.some(({ installed }) => installed) ? " to add" : ""}: ${bill}.`),
  ];
}

function remarks(site: PageSite): string[] {
  const { count, lowerBound, newCount, freshCount, idle } = site;
  const { beam } = nouns(site.rectangles);
  const lines: string[] = [];
  if (gapOf(site) > 0) {
    const gap = `at most ${figure(gapOf(site))} above the minimum`;
    lines.push(
      `Valid, but not proven least. No plan has fewer than ${counted(lowerBound, beam)}, so this one is ${gap}.`,
    );
  }
  if (newCount !== undefined) {
    const kept = `${counted(count - newCount, "installed antenna")}${idle ? ` (${figure(idle)} idle)` : ""}`;
    const fresh = freshCount === undefined ? "" : ` A bare mast would need ${counted(freshCount, beam)}.`;
    lines.push(`Keeps ${kept} and adds ${figure(newCount)}, for ${figure(count)} in all.${fresh}`);
  }
  return lines;
}

function pictureAndTable(sheet: HTMLElement, details: Details, sought?: string): HTMLElement[] {
  const { site, beams, dots, paper } = details;
  const rectangles = toRows(paper?.rectangles ?? {});
  const plot = new Plot(sheet, `Plot of ${site.id}. The table gives its figures.`, {
    cover: (group) =>
      paper
        ? `Rectangle ${group + 1}: ${counted(rectangles[group].points, "point")}`
        : `${beams[group].id}: ${aim(beams[group])}, ${counted(beams[group].clients, "client")}`,
    dot: (dot) => describeClient(dot, details),
  });

  const [ranges, distances] = [beams.map(({ range }) => range), dots.map(({ y }) => y)];
  const { name: plainest, extent } = radialScale(ranges, distances);
  const options = SCALE_NAMES.map((name) => new Option(name, name, false, name === plainest));
  const chooser = html("select", {}, ...options);
  const scene = (): Scene =>
    paper
      ? paperScene(rectangles, dots, paper.period)
      : polarScene(details, radialScale(ranges, distances, chooser.value as ScaleName));
  const thinned = note();
  const found = beams.findIndex(({ id }) => id === sought);
  const table = new Table({
    label: `Plan for ${site.id}`,
    rows: Array.from((paper ? rectangles : beams).keys()),
    pageSize: BEAMS_TO_A_PAGE,
    mostPrinted: MOST_BEAMS_PRINTED,
    stacks: true,
    columns: paper
      ? byIndex(rectangles, rectangleColumns(rectangles.length, paper.period))
      : byIndex(beams, beamColumns(details)),
    attributes: (group) => ({
      "data-group": group,
      class: group === found ? "sought" : undefined,
      // One tab stop for the table. The arrow keys go on from there.
      tabindex: group % BEAMS_TO_A_PAGE === 0 ? 0 : -1,
    }),
    onShow(shown) {
      plot.draw(scene(), shown);
      thinned.textContent = thinning(details, shown.length);
    },
  });
  table.reveal(found);
  chooser.addEventListener("change", () => table.show());
  const key = paper
    ? [
        `Area at most ${figure(paper.area)}${paper.period ? `, wrapping round at ${figure(paper.period)}` : ""}`,
      ]
    : [html("label", {}, "Distance scale ", chooser), ...legend(details, extent)];
  const caption = html("figcaption", {}, html("p", { class: "legend" }, ...key), thinned);
  return [html("figure", {}, plot.drawing, plot.readout, caption), table.element];
}

function legend({ beams, dots, changes }: Details, extent: number): Child[] {
  const entry = (mark: SVGElement, words: string): HTMLElement => html("span", {}, mark, words);
  const sample = wedge(0, 60, 12, [0, 6]);
  const unserved = UNSERVED.map((kind) => {
    const drawn = dots.filter(({ group }) => group === kind.group);
    const far = drawn.some(({ y }) => y > extent) ? " (in the band when off the scale)" : "";
    return drawn.length > 0 && entry(unservedIcon(kind), kind.words + far);
  });
  return [
    ...unserved,
    beams.some(({ installed }) => installed) && entry(icon(sample, "cover installed"), "installed"),
    changes.some(({ was }) => was) && entry(icon(sample, "ghost"), "previous aim"),
  ];
}

function thinning({ site, dots }: Details, shown: number): string {
  const { beam, client } = nouns(site.rectangles);
  const lines: string[] = [];
  if (dots.length < site.clients) {
    lines.push(
      `Thinned: ${figure(dots.length)} of ${counted(site.clients, client)} are drawn; clients.csv has them all.`,
    );
  }
  if (site.count > shown) {
    const rest = site.count - shown > MOST_GREY ? "a sample of the rest" : "the rest";
    lines.push(`The ${beam}s on the table’s page are in colour, and ${rest} in grey.`);
  }
  return lines.join(" ");
}
