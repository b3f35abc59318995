/** What depends on the units, or on paper, is drawn again where it stands. The reader's place and choices then stay. */
import type { Units } from "../../../model/units.ts";
import { type Child, fill, html } from "./dom.ts";

export const chosen: { units: Units; printing: boolean } = { units: "metric", printing: false };

const drawers = new WeakMap<Element, () => void>();

/** Has `draw` called now, and at each `redraw` while the element is on the page. */
export function live<Made extends Element>(element: Made, draw: () => void): Made {
  drawers.set(element, draw);
  element.setAttribute("data-live", "");
  draw();
  return element;
}

export function liveContent(element: HTMLElement, content: () => Child[]): HTMLElement {
  return live(element, () => fill(element, content()));
}

/** The inner elements come first, so that an outer one can count what they hold. */
export function redraw(within: ParentNode = document): void {
  for (const element of [...within.querySelectorAll("[data-live]")].reverse()) drawers.get(element)?.();
}

/** Its content is built when it is first opened. Paper cannot be unfolded, so it is open there. */
export function fold(title: Child[], content: () => Child[], isOpen = false): HTMLElement {
  const element = html("details", { open: isOpen ? "" : undefined }, html("summary", {}, ...title));
  const build = (): void => {
    if (element.open && element.childElementCount === 1) element.append(html("div", {}, ...content()));
  };
  element.addEventListener("toggle", build);
  let onScreen: boolean | undefined;
  return live(element, () => {
    const wanted = onScreen ?? element.open;
    onScreen = chosen.printing ? wanted : undefined;
    element.open = chosen.printing || wanted;
    build();
  });
}
