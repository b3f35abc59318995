const ENCODER = /* @__PURE__ */ new TextEncoder();

export function utf8(text: string): Uint8Array {
  return ENCODER.encode(text);
}

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;" };

/** Text for HTML or XML. Characters that XML 1.0 has no way to write become U+FFFD. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"]|[^\t\n\r -\ufffd]/g, (character) => ENTITIES[character] ?? "\ufffd");
}

/** JSON that cannot end, or open a comment in, the script element that holds it. */
export function scriptJson(value: unknown): string {
  return JSON.stringify(value).replaceAll("<", "\\u003c");
}

/** Dividing by a whole power of ten gives the double nearest the decimal, so the result prints short. */
export function rounded(value: number, decimals: number): number {
  const scale = 10 ** decimals;
  return Math.round(value * scale) / scale + 0;
}
