import { createHash } from "node:crypto";
import { readFile, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const REPORT = new URL("../lib/report/", import.meta.url);
const NOTICE = "/*! Includes fflate, MIT licence, copyright Arjun Barrett. */";

/** Bundles the report's script and styles into a module of strings, so that writing a report reads no file. */
export async function buildPage(): Promise<void> {
  const [code, style] = await Promise.all([bundle("page/browser/main.ts"), bundle("page/browser/style.css")]);
  const script = `${NOTICE}\n${code}`;
  const constants = {
    SCRIPT: script,
    SCRIPT_HASH: `sha256-${createHash("sha256").update(script).digest("base64")}`,
    STYLE: style,
  };
  const lines = Object.entries(constants).map(
    ([name, value]) => `export const ${name}: string = ${JSON.stringify(value)};\n`,
  );
  const source = `// Made from page/browser/ by scripts/build-page.ts.\n${lines.join("")}`;

  // Left alone when unchanged, so as not to wake watchers or disturb a process that is loading it.
  const target = new URL("page.generated.ts", REPORT);
  if (source !== (await readFile(target, "utf8").catch(() => ""))) await writeFile(target, source);
}

async function bundle(entry: string): Promise<string> {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(entry, REPORT))],
    target: ["chrome111", "firefox115", "safari16.4"],
    bundle: true,
    minify: true,
    write: false,
  });
  return outputFiles[0].text;
}
