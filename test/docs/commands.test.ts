/**
 * Follows each page as a reader would, in a folder that holds only the examples. A block whose introduction ends in a
 * file's name and a colon is saved as that file. Each command of a `console` block is run, and must print what the page
 * shows, where `…` stands for anything.
 */
import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, it } from "vitest";
import { scratch, writeFiles } from "../adapters/scratch.ts";
import { PAGES, textOf } from "./pages.ts";

const BLOCK = /(?:`(?<file>[\w/-]+\.\w+)`:\n\n)?^```(?<language>\w+)\n(?<body>.*?)^```/gms;
const COMMAND = /^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm;

/** Both outputs, in the order of a terminal. It throws unless the exit code is 0. */
const printedBy = (command, cwd) =>
  execFileSync("sh", ["-c", `beamplan() { "$NODE" "$CLI" "$@"; }; ${command} 2>&1`], {
    cwd,
    encoding: "utf8",
    env: { ...process.env, NODE: process.execPath, CLI: resolve("dist/beamplan.js") },
  });

function patternOf(shown) {
  const literal = shown.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
  return new RegExp(`^${literal.replace(/^…\n/gm, "(?:[^\\n]*\\n)*?").replaceAll("…", ".*?")}$`, "s");
}

it.each(PAGES.filter((page) => textOf(page).includes("```console")))(
  "the commands in %s print what it shows",
  (page) => {
    const cwd = scratch();
    cpSync("examples", join(cwd, "examples"), { recursive: true });
    expect.hasAssertions();
    for (const { groups } of textOf(page).matchAll(BLOCK)) {
      if (groups.language === "console") {
        for (const [, command, shown] of groups.body.matchAll(COMMAND))
          expect.soft(printedBy(command, cwd), command).toMatch(patternOf(shown));
      } else if (groups.file) writeFiles(cwd, { [groups.file]: groups.body });
    }
  },
);
