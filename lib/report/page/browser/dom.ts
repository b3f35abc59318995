/** Strings become text nodes and attribute values, never markup, so a user's text stays text. */
export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number | undefined>;

export function fill<Made extends Element>(
  element: Made,
  children: Child[],
  attributes: Attributes = {},
): Made {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) element.setAttribute(name, String(value));
  }
  element.replaceChildren();
  for (const child of children) if (child) element.append(child);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), children, attributes);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), children, attributes);
}

export function picture(kind: string, label: string, ...children: Child[]): SVGElement {
  return svg("svg", { class: kind, role: "img", "aria-label": label }, ...children);
}

/** One element for many shapes, so that a drawing's cost does not grow with their number. */
export function path(kind: string, ...shapes: (string | string[])[]): SVGElement {
  return svg("path", { class: kind, d: shapes.flat().join("") });
}

export function button(label: Child, press: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", press);
  return element;
}

export function section(kind: string, title: string, ...children: Child[]): HTMLElement {
  return html("section", { class: kind }, html("h2", {}, title), ...children);
}

export function note(...children: Child[]): HTMLElement {
  return html("p", { class: "note" }, ...children);
}

export function tag(text: string, tone: "good" | "warn" | "bad" | "plain" = "plain"): HTMLElement {
  return html("span", { class: `tag ${tone}` }, text);
}
