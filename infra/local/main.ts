/** `npm run local -- --env-file FILE`: serves the stack on loopback until stopped. */
import { rename, rm, writeFile } from "node:fs/promises";
import { resolve } from "node:path";
import { Command } from "commander";
import { startLocalStack } from "./stack.ts";

const flags = new Command("npm run local --")
  .description("run the service on this machine, against a local S3 and SQS server that keeps nothing")
  .option("--env-file <file>", "once ready, write here the variables that point the CLI at it")
  .option("--port <number>", "default: a free one", Number)
  .option("--verbose", "print the functions' logs")
  .parse()
  .opts<{ envFile?: string; port?: number; verbose?: boolean }>();

// npm runs scripts in the package's root, and says in INIT_CWD where it was called.
const envFile = flags.envFile && resolve(process.env.INIT_CWD ?? ".", flags.envFile);
// The file's appearing is the sign of readiness, so an old one goes first and the new one comes whole.
if (envFile) await rm(envFile, { force: true });

const stack = await startLocalStack({
  port: flags.port,
  onLog(name, line) {
    const routine = line.startsWith('{"level":"INFO"') || line.startsWith('{"_aws"');
    if (flags.verbose || !routine) console.error(`${name}: ${line}`);
  },
  onInvocation({ name, failed, seconds, peakMemoryMb = "?" }) {
    console.error(`${name} ${failed ? "failed" : "ran"} in ${seconds.toFixed(2)} s, ${peakMemoryMb} MB`);
  },
});

const stopped = new Promise<void>((stop) => {
  process.once("SIGINT", () => stop()).once("SIGTERM", () => stop());
  // A signal sent to npm ends the shell between it and this process, and goes no further.
  const shell = process.ppid;
  if (process.env.npm_lifecycle_event) setInterval(() => process.ppid !== shell && stop(), 500).unref();
});

const lines = Object.entries(stack.environment).map(([name, value]) => `${name}=${value}\n`);
if (envFile) {
  await writeFile(`${envFile}.tmp`, lines.join(""));
  await rename(`${envFile}.tmp`, envFile);
  console.error(`Ready. In another shell: set -a; . ${envFile}; set +a`);
} else process.stdout.write(lines.map((line) => `export ${line}`).join(""));

await stopped;
await stack.stop();
