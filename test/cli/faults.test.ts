/** Whatever is thrown, the built CLI says one line and no stack. */
import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";

/** Runs a solve in which printing the answer does this instead. */
function solveWith(fault, environment = {}) {
  const preload = `data:text/javascript,${encodeURIComponent(`process.stdout.write = () => { ${fault} };`)}`;
  return spawnSync(
    process.execPath,
    ["--import", preload, "dist/beamplan.js", "solve", "examples/upgrade.json"],
    {
      encoding: "utf8",
      env: { ...process.env, BEAMPLAN_DEBUG: "", ...environment },
    },
  );
}

it.each([
  ["in the command", "throw new Error('boom')"],
  ["in a callback", "setTimeout(() => { throw new Error('boom'); })"],
  ["in a promise that nobody awaits", "Promise.reject(new Error('boom'))"],
])("an error %s", (_, fault) => {
  const { status, stderr } = solveWith(fault);
  expect(stderr).toMatch(/^error: The command stopped on an unexpected error \(boom\)\.[^\n]*\n$/);
  expect(status).toBe(1);
});

it("BEAMPLAN_DEBUG adds the stack", () => {
  expect(solveWith("throw new Error('boom')", { BEAMPLAN_DEBUG: "1" }).stderr).toMatch(/^ +at /m);
});
