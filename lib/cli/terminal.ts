/** Ids and reasons come from users' files, and must not drive the terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, " ");
}

/** The first few of a list, and then a line that counts the rest. */
export function firstFew(lines: string[], most: number, rest: (count: number) => string): string[] {
  return lines.length <= most ? lines : [...lines.slice(0, most), rest(lines.length - most)];
}

export interface Column<Row> {
  title: string;
  /** A column with no cell in any row is left out. */
  cell(row: Row): string | undefined;
  align?: "left";
}

/** Lines of aligned cells under a ruled header. Figures align right. */
export async function table<Row>(columns: Column<Row>[], rows: Row[]): Promise<string[]> {
  const shown = columns
    .map((column) => ({ ...column, cells: rows.map((row) => printable(column.cell(row) ?? "")) }))
    .filter(({ cells }) => cells.some(Boolean));
  // Measuring wide and combining characters takes longer to load than a small solve takes to run.
  const plain = shown.every(({ cells }) => cells.every((cell) => /^[ -¬®-ÿ]*$/.test(cell)));
  const widthOf = plain ? (text: string): number => text.length : (await import("string-width")).default;
  const padded = shown.map(({ title, cells, align }) => {
    const width = Math.max(...[title, ...cells].map((text) => widthOf(text)));
    return [title, "─".repeat(width), ...cells].map((text, line) => {
      const gap = line === 1 ? "" : " ".repeat(width - widthOf(text));
      return align === "left" ? text + gap : gap + text;
    });
  });
  return (padded[0] ?? []).map((_, line) =>
    padded
      .map((cells) => cells[line])
      .join("  ")
      .trimEnd(),
  );
}
