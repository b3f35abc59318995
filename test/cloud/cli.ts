import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { loopback } from "../../infra/local/loopback.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const CLOUD_COMMANDS = ["submit", "status", "download", "retry", "nightly", "cancel", "exports"];

/** Starts the built CLI. It sees none of the developer's own AWS settings, and never asks for instance metadata. */
export function startCli(cwd, args, environment = {}) {
  if (CLOUD_COMMANDS.includes(args[0])) loopback(environment.AWS_ENDPOINT_URL);
  const env = { HOME: cwd, USERPROFILE: cwd, AWS_EC2_METADATA_DISABLED: "true", ...environment };
  const child = spawn(process.execPath, [`${ROOT}dist/beamplan.js`, ...args], { cwd, env });
  onTestFinished(() => void child.kill("SIGKILL"));
  const ended = Promise.all([once(child, "exit"), text(child.stdout), text(child.stderr)]);
  return { child, ended: ended.then(([[code], stdout, stderr]) => ({ code, stdout, stderr })) };
}

export const runCli = (...args) => startCli(...args).ended;

/** The first truthy value of `probe`. */
export async function eventually(probe) {
  for (let tries = 0; tries < 12_000; tries++) {
    const value = await probe();
    if (value) return value;
    await sleep(20);
  }
  throw new Error(`Gave up waiting for ${probe}`);
}
