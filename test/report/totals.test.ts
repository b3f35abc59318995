import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { countSpare } from "../../lib/report/mast-use.ts";
import { totalsOf } from "../../lib/report/totals.ts";
import { LEFT_OUT } from "../../lib/report/unserved.ts";

test("the manual names every total that a manifest may have", () => {
  const [section] = /### The manifest.*?\n## /s.exec(readFileSync("docs/operations.md", "utf8"));
  const fields = [
    ...Object.keys({ ...totalsOf([]), ...countSpare([]) }),
    ...LEFT_OUT.map(({ mark }) => mark),
  ];
  expect(fields).toContain("idleSites");
  expect(fields.filter((field) => !new RegExp(`[\`.]${field}\``).test(section))).toEqual([]);
});
