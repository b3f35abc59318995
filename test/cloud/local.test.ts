import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseEnv } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { scratch } from "../adapters/scratch.ts";
import { network } from "../pipeline/network.ts";
import { eventually, ROOT, runCli } from "./cli.ts";

test("the local script writes its variables once it is ready, serves a run, and stops when told to", async () => {
  const cwd = scratch({ "net.json": network() });
  const file = join(cwd, "local.env");
  const [, ...script] = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).scripts.local.split(" ");
  const local = spawn(process.execPath, [...script, "--env-file", file], { cwd: ROOT, stdio: "ignore" });
  const exited = once(local, "exit");
  onTestFinished(() => void local.kill("SIGKILL"));
  await eventually(() => existsSync(file) || local.exitCode !== null);

  const environment = parseEnv(readFileSync(file, "utf8"));
  expect(environment.AWS_ENDPOINT_URL).toMatch(/^http:\/\/127\.0\.0\.1:\d+$/);
  expect(await runCli(cwd, ["submit", "net.json", "--wait"], environment)).toMatchObject({ code: 0 });
  local.kill("SIGTERM");
  expect(await exited).toEqual([0, null]);
});
