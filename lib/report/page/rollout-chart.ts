/** The demand served as the money is spent. It is plain SVG, so it shows in previews that run no script. */
import type { Milestone, Rollout, Step } from "../../model/bill.ts";
import { figure, percent, price } from "../../model/wording.ts";
import { headStart } from "../goal-wording.ts";
import { escapeMarkup } from "../text.ts";
import { thin } from "./thin.ts";

const [WIDTH, HEIGHT] = [640, 340];
const PLOT = { left: 46, right: WIDTH - 22, top: 14, bottom: HEIGHT - 44 };
const MOST_STEPS = 600;
export const MOST_MARKS = 80;

export function rolloutChart(rollout: Rollout, demand: number): string {
  const { start, steps } = rollout;
  const isPriced = steps[0].after.spent !== undefined;
  const outlay = ({ after }: Step, index: number): number => after.spent ?? index + 1;
  const most = outlay(steps[steps.length - 1], steps.length - 1) || 1;
  const x = (spent: number): number => round(PLOT.left + (spent / most) * (PLOT.right - PLOT.left));
  const height = (share: number): number => round(PLOT.bottom - share * (PLOT.bottom - PLOT.top));
  const y = (milestone: Milestone): number => height(milestone.demand / demand || 0);
  const points = steps.map((step, index) => ({ step, index, x: x(outlay(step, index)), y: y(step.after) }));

  const grid = [0, 0.25, 0.5, 0.75, 1].map(
    (share) =>
      `<path class="rule" d="M${PLOT.left} ${height(share)}H${PLOT.right}"/>` +
      label(PLOT.left - 8, height(share) + 4, `${100 * share}%`, "end"),
  );
  const ticks = ticksUpTo(most, !isPriced).map(
    (tick) =>
      `<path class="rule" d="M${x(tick)} ${PLOT.bottom}v5"/>${label(x(tick), PLOT.bottom + 19, figure(tick))}`,
  );
  const drawn = [...thin(points.slice(0, -1), MOST_STEPS), ...points.slice(-1)];
  const stairs = `M${PLOT.left} ${y(start)}${drawn.map((point) => `H${point.x}V${point.y}`).join("")}`;
  const marks = (points.length <= MOST_MARKS ? points : []).map(
    ({ step, index, x, y }) =>
      `<circle class="${step.mastCost ? "opens" : "step"}" cx="${x}" cy="${y}" r="3.5"><title>${escapeMarkup(describe(step, index, demand))}</title></circle>`,
  );
  const lead = points[(headStart(rollout) ?? 0) - 1];
  const axis = label((PLOT.left + PLOT.right) / 2, HEIGHT - 4, isPriced ? "Money spent" : "New beams");
  return `<svg class="rollout-chart" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="The share of the demand that is served, against ${isPriced ? "the money spent" : "the new beams"}">
${grid.join("")}${ticks.join("")}${axis}
<path class="area" d="${stairs}V${PLOT.bottom}H${PLOT.left}Z"/><path class="stairs" d="${stairs}"/>
${lead ? callout(lead.x, lead.y, `first ${figure(lead.index + 1)}: ${percent(lead.step.after.demand, demand)}`) : ""}${marks.join("")}</svg>`;
}

const round = (value: number): number => Math.round(10 * value) / 10;

function label(x: number, y: number, text: string, anchor = "middle", kind = "tick"): string {
  return `<text class="${kind}" x="${round(x)}" y="${round(y)}" text-anchor="${anchor}">${text}</text>`;
}

/** The stairs rise to the right, so there is room beneath them on that side, and above them on the other. */
function callout(x: number, y: number, text: string): string {
  const isCramped = x > PLOT.right - 130 || y > PLOT.bottom - 30;
  const words =
    isCramped && x > PLOT.left + 130
      ? label(x - 8, y - 8, text, "end", "lead")
      : label(x + 8, isCramped ? y - 30 : y + 20, text, "start", "lead");
  return `<path class="guide" d="M${PLOT.left} ${y}H${x}V${PLOT.bottom}"/>${words}`;
}

function describe({ item, mastCost, after }: Step, index: number, demand: number): string {
  const spent = after.spent === undefined ? "" : ` for ${price(after.spent)}`;
  return `${index + 1}. ${item.id}${mastCost ? " and its mast" : ""}: ${percent(after.demand, demand)}${spent}`;
}

/** From 0, in steps of 1, 2 or 5 times a power of ten. */
function ticksUpTo(most: number, areWhole: boolean): number[] {
  const power = 10 ** Math.floor(Math.log10(most / 6));
  const spacing = [1, 2, 5, 10].map((lead) => lead * power).find((each) => most / each <= 6) as number;
  const step = areWhole ? Math.max(1, spacing) : spacing;
  return Array.from({ length: Math.floor(most / step) + 1 }, (_, tick) => tick * step);
}
