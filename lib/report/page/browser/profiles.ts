/** Cuts through the ground along some of a site's paths. The earth's curve is added to the ground, so lines are straight. */
import { curveDrop, fresnelFactor } from "../../../model/sight.ts";
import { counted, figure } from "../../../model/wording.ts";
import type { PageProfile } from "../page-data.ts";
import type { Details } from "./details.ts";
import { type Child, html, note, path, picture } from "./dom.ts";
import { length, moreHeight } from "./lengths.ts";
import { fold, liveContent } from "./live.ts";
import { at, markers, type Point, text } from "./shapes.ts";

const [WIDTH, HEIGHT] = [340, 150];
const [LEFT, RIGHT, TOP, BOTTOM] = [50, WIDTH - 10, 10, HEIGHT - 20];
const MOST_UNFOLDED = 6;

export function profileLists({ site, profiles = [], found }: Details): Child {
  if (!site.sight) return undefined;
  const hidden = profiles.filter(({ raise }) => raise !== undefined);
  const tight = profiles.filter(({ raise }) => raise === undefined);
  const rest = site.sight.hidden - hidden.length;
  const list = (title: string, some: PageProfile[], remark?: Child): Child => {
    if (some.length === 0) return undefined;
    const figures = (part: PageProfile[]): HTMLElement =>
      liveContent(html("div", { class: "profiles" }), () => part.map(profileFigure));
    const sorted = some.toSorted((a, b) => Number(b.id === found?.id) - Number(a.id === found?.id));
    const more = sorted.slice(MOST_UNFOLDED);
    const folded = more.length > 0 && fold([`${figure(more.length)} more`], () => [figures(more)]);
    return html("div", {}, html("h4", {}, title), figures(sorted.slice(0, MOST_UNFOLDED)), folded, remark);
  };
  const band = profiles[0]?.frequency
    ? ` The band is 60% of the first Fresnel zone at ${figure(profiles[0].frequency)} GHz.`
    : "";
  return html(
    "div",
    { class: "sight" },
    list(
      `${counted(site.sight.hidden, "client")} hidden by the ground`,
      hidden,
      rest > 0 &&
        note(
          `These are the ones in range that need the least height. clients.csv has the other ${figure(rest)}.`,
        ),
    ),
    list("The tightest links", tight),
    profiles.length > 0 &&
      note(
        `The mast is on the left. Heights are exaggerated, and the ground includes the earth’s curve.${band}`,
      ),
  );
}

function profileFigure(profile: PageProfile): HTMLElement {
  const { id, clearance, raise, obstacle = 0, ground } = profile;
  const verdict =
    raise === undefined
      ? `clears ${ground.includes(null) ? "the known ground " : ""}by ${length(clearance)}`
      : `blocked ${length(obstacle)} out; needs ${moreHeight(raise)} more height`;
  const drawing = picture("plot", `Profile of the path to ${id}: ${verdict}`, ...drawProfile(profile));
  drawing.setAttribute("viewBox", `0 0 ${WIDTH} ${HEIGHT}`);
  const caption = html("figcaption", {}, html("b", {}, id), ` ${verdict}`);
  return html("figure", { class: raise === undefined ? "good" : "bad" }, drawing, caption);
}

function drawProfile(profile: PageProfile): Child[] {
  const { distance, mast, client, ground, frequency, raise, obstacle = 0 } = profile;
  const steps = ground.length - 1;
  const alongs = ground.map((_, step) => step / steps);
  const bulge = (along: number): number => curveDrop(distance) * along * (1 - along);
  const room = (along: number): number =>
    fresnelFactor(frequency) * Math.sqrt(distance * along * (1 - along));
  const line = (along: number, end = client): number => mast + (end - mast) * along;
  const tops = ground.map((height, step) => (height === null ? Number.NaN : height + bulge(alongs[step])));
  const known = tops.filter((top) => !Number.isNaN(top));
  const lowest = Math.min(...known);
  const crest = Math.max(...known, mast, client, line(0.5) + room(0.5));
  // A line that must rise far above everything else would flatten the ground, so it runs off the top.
  const highest = Math.max(crest, Math.min(client + (raise ?? 0), crest + (crest - lowest)), lowest + 1);
  const place = (along: number, height: number): Point => [
    LEFT + (RIGHT - LEFT) * along,
    BOTTOM - 8 - ((BOTTOM - 8 - TOP) * (height - lowest)) / (highest - lowest),
  ];
  const lines = (kind: string, ...each: Point[][]): SVGElement =>
    path(
      kind,
      each.map((points) => `M${points.map(at).join("L")}`),
    );

  const stretches: Point[][] = [[]];
  for (const [step, top] of tops.entries()) {
    if (Number.isNaN(top)) stretches.unshift([]);
    else stretches[0].push(place(alongs[step], top));
  }
  const land = stretches
    .filter((points) => points.length > 0)
    .map((points): Point[] => [[points[0][0], BOTTOM], ...points, [points[points.length - 1][0], BOTTOM]]);
  const edge = (side: number): Point[] =>
    alongs.map((along) => place(along, line(along) + side * room(along)));
  const [from, to] = [place(0, mast), place(1, client)];
  const crossing = obstacle / distance;
  return [
    lines("land", ...land),
    frequency !== undefined && lines("zone", [...edge(1), ...edge(-1).reverse()]),
    lines("pole", [place(0, tops[0]), from], [place(1, tops[steps]), to]),
    lines("ray", [from, to]),
    raise !== undefined && lines("raised", [from, place(1, client + raise), to]),
    raise !== undefined &&
      path("lost", markers([place(crossing, line(crossing, client + raise) - room(crossing))], -1, 3)),
    ...[lowest, crest].map((height) =>
      text([LEFT - 5, place(0, height)[1]], length(Math.round(height)), "tick end"),
    ),
    text([LEFT, HEIGHT - 9], "0", "tick"),
    text([RIGHT, HEIGHT - 9], length(distance), "tick end"),
  ];
}
