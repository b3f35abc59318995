import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

const pagesUnder = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => join(folder, name));

/** Every page of the manual, by its path from the project's root. */
export const PAGES = ["README.md", ...["docs", "examples", "test"].flatMap(pagesUnder)];

export const textOf = (page) => readFileSync(page, "utf8");
