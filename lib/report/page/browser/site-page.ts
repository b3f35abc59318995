import { OVER_BUDGET } from "../../../model/result.ts";
import { counted, figure, nouns, price } from "../../../model/wording.ts";
import { materialsOf } from "../../materials.ts";
import { type Dot, LEFT_OUT, type PageSite, toRows } from "../page-data.ts";
import { modelName } from "./appendix.ts";
import { type Details, detailsOf } from "./details.ts";
import { button, type Child, html, note } from "./dom.ts";
import { length } from "./lengths.ts";
import { paperScene } from "./paper-scene.ts";
import { MOST_GREY, type Scene } from "./picture.ts";
import { Plot } from "./plot.ts";
import { polarScene } from "./polar-scene.ts";
import { profileLists } from "./profiles.ts";
import { type RadialScale, radialScale, SCALE_NAMES, type ScaleName } from "./radial-scale.ts";
import { cross, greyDot, icon, wedge } from "./shapes.ts";
import {
  aim,
  beamColumns,
  bearing,
  changeList,
  moveList,
  rectangleColumns,
  unreachableList,
} from "./site-tables.ts";
import { changeWords, statusTag } from "./status.ts";
import { Table } from "./table.ts";

const BEAMS_TO_A_PAGE = 100;
const MOST_BEAMS_PRINTED = 1000;

interface SheetOptions {
  network: boolean;
  printing: boolean;
  /** The id of a client to point out. */
  client?: string;
  print(): void;
}

/** Everything about one site: the page that an installer is handed. */
export function sitePage(site: PageSite, { network, printing, client, print }: SheetOptions): HTMLElement {
  const details = detailsOf(site, client);
  const title = html("h3", { tabindex: -1 }, site.id);
  const actions = html(
    "span",
    { class: "actions" },
    button("Print", print),
    html("a", { href: "#sites-heading" }, "All sites ↑"),
  );
  const sheet = html(
    "article",
    { class: "sheet", "data-site": site.id, "aria-label": site.id },
    html(
      "header",
      {},
      title,
      statusTag(site, network),
      html("span", { class: "facts" }, facts(site)),
      actions,
    ),
    site.error !== undefined && html("p", { class: "alert bad" }, site.error),
    details.found && html("p", { class: "alert plain" }, describe(details.found, details)),
    ...remarks(site).map((remark) => html("p", { class: "alert plain" }, remark)),
    ...site.warnings.map((warning) =>
      html("p", { class: "alert warn" }, html("b", {}, "Warning: "), warning),
    ),
  );
  const pageSize = printing ? MOST_BEAMS_PRINTED : BEAMS_TO_A_PAGE;
  const lists = [
    changeList(details, pageSize),
    moveList(details, printing ? MOST_BEAMS_PRINTED : 15),
    unreachableList(details),
  ];
  if (site.count === 0 && details.dots.length === 0) sheet.append(html("div", {}, ...lists));
  else {
    const [picture, table] = pictureAndTable(sheet, details, pageSize);
    const abridged =
      details.abridged && note("In a run this large, beams.csv names the clients that pin each beam.");
    const tables = html("div", {}, site.count > 0 && table, ...crewNotes(details), abridged, ...lists);
    sheet.append(html("div", { class: details.paper ? "plan paper" : "plan" }, picture, tables));
    // In print, the plot takes what these leave of the page.
    const lines =
      sheet.querySelectorAll("tr").length + 3 * sheet.querySelectorAll(".alert, h4, .note").length;
    sheet.style.setProperty("--lines", String(lines));
  }
  sheet.append(profileLists(details) || "");
  return sheet;
}

function facts(site: PageSite): string {
  const { beam, client } = nouns(site.rectangles);
  const served = `${figure(site.clients - site.unreachable)} of ${counted(site.clients, client)} served`;
  const parts = site.status === "failed" ? [served] : [counted(site.count, beam), served];
  if (site.overBudget) parts.push(`${figure(site.overBudget)} ${OVER_BUDGET}`);
  if (site.cost !== undefined) parts.push(`costs ${price(site.cost)}`);
  if (site.changes) parts.push(changeWords(site));
  if (site.lat !== undefined) parts.push(`mast at ${site.lat}, ${site.lon}`);
  if (site.height !== undefined) parts.push(`antennas ${length(site.height)} up`);
  return parts.join(" · ");
}

/** What must be on the sheet when it is printed alone. */
function crewNotes({ beams, compass }: Details): HTMLElement[] {
  if (beams.length === 0) return [];
  const side =
    compass && `${figure(Math.abs(compass.declination))}° ${compass.declination < 0 ? "west" : "east"}`;
  const needle = compass
    ? ` A compass here points ${side} of it on ${compass.date}, by the World Magnetic Model.`
    : "";
  const conflicts = beams.some((beam) => beam.conflicts)
    ? " Conflicts are clients that stand inside another mast’s beam of their own channel."
    : "";
  const tilts = beams.some(({ tilt }) => tilt !== undefined) ? " A negative tilt is downwards." : "";
  const toFit = materialsOf(beams).filter((material) => material.new > 0);
  const bill = toFit.map((material) => `${figure(material.new)} × ${modelName(material)}`).join(", ");
  return [
    note(`Azimuths are clockwise from true north.${needle}${tilts}${conflicts}`),
    ...(toFit.some(({ model }) => model !== undefined)
      ? [note(`Antennas${beams.some(({ installed }) => installed) ? " to add" : ""}: ${bill}.`)]
      : []),
  ];
}

function remarks({
  status,
  count,
  lowerBound,
  newCount,
  freshCount,
  idle,
  rectangles,
  cost,
}: PageSite): string[] {
  const { beam } = nouns(rectangles);
  const lines: string[] = [];
  // More beams may well be cheaper.
  if (status === "feasible" && cost === undefined) {
    const gap = `at most ${figure(count - lowerBound)} above the minimum`;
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

function pictureAndTable(sheet: HTMLElement, details: Details, pageSize: number): HTMLElement[] {
  const { site, beams, dots, paper } = details;
  const rectangles = toRows(paper?.rectangles ?? {});
  const plot = new Plot(sheet, `Plot of ${site.id}. The table gives its figures.`, {
    cover: (group) =>
      paper
        ? `Rectangle ${group + 1}: ${counted(rectangles[group].points, "point")}`
        : `${beams[group].id}: ${aim(beams[group])}, ${counted(beams[group].clients, "client")}`,
    dot: (dot) => describe(dot, details),
  });

  const scaled = (name?: ScaleName): RadialScale =>
    radialScale(
      beams.map(({ range }) => range),
      dots.map(({ y }) => y),
      name,
    );
  let scale = scaled();
  const scene = (): Scene =>
    paper ? paperScene(rectangles, dots, paper.period) : polarScene(details, scale);
  const table = new Table(
    {
      label: `Plan for ${site.id}`,
      pageSize,
      columns: paper ? rectangleColumns(rectangles, paper.period) : beamColumns(details),
      // One tab stop for the table. The arrow keys go on from there.
      attributes: (group) => ({ "data-group": group, tabindex: group % pageSize === 0 ? 0 : -1 }),
      onShow: (shown) => plot.draw(scene(), shown),
    },
    Array.from((paper ? rectangles : beams).keys()),
  );

  const chooser = html(
    "select",
    {},
    ...SCALE_NAMES.map((name) => new Option(name, name, false, name === scale.name)),
  );
  chooser.addEventListener("change", () => {
    scale = scaled(chooser.value as ScaleName);
    table.show();
  });
  const key = paper
    ? [
        `Area at most ${figure(paper.area)}${paper.period ? `, wrapping round at ${figure(paper.period)}` : ""}`,
      ]
    : [html("label", {}, "Distance scale ", chooser), ...legend(details, scale.extent)];
  const caption = html("figcaption", {}, html("p", { class: "legend" }, ...key), thinning(details, pageSize));
  return [html("figure", {}, plot.drawing, plot.readout, caption), table.element];
}

function describe(dot: Dot, { paper, beams }: Details): string | undefined {
  if (dot.id === undefined) return undefined;
  if (paper) return `Point ${dot.id}: ${figure(dot.x)}, ${figure(dot.y)}`;
  return `Client ${dot.id}: ${bearing(dot)} · ${beams[dot.group]?.id ?? (dot.group === LEFT_OUT ? OVER_BUDGET : "unreachable")}`;
}

function legend({ beams, dots, changes }: Details, extent: number): Child[] {
  const entry = (mark: SVGElement, words: string): HTMLElement => html("span", {}, mark, words);
  const sample = wedge(0, 60, 12, [0, 6]);
  const lost = dots.filter(({ group }) => group === -1);
  const far = lost.some(({ y }) => y > extent) ? " (in the band when off the scale)" : "";
  return [
    lost.length > 0 && entry(cross(), `unreachable${far}`),
    dots.some(({ group }) => group === LEFT_OUT) && entry(greyDot(), OVER_BUDGET),
    beams.some(({ installed }) => installed) && entry(icon(sample, "cover installed"), "installed"),
    changes.some(({ was }) => was) && entry(icon(sample, "ghost"), "previous aim"),
  ];
}

function thinning({ site, dots }: Details, pageSize: number): Child {
  const { beam, client } = nouns(site.rectangles);
  const lines: string[] = [];
  if (dots.length < site.clients) {
    lines.push(
      `Thinned: ${figure(dots.length)} of ${counted(site.clients, client)} are drawn; clients.csv has them all.`,
    );
  }
  if (site.count > pageSize) {
    const rest = site.count - pageSize > MOST_GREY ? "a sample of the rest" : "the rest";
    lines.push(`The ${beam}s on the table’s page are in colour, and ${rest} in grey.`);
  }
  return lines.length > 0 && note(lines.join(" "));
}
