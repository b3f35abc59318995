/** Starts the local stack for a test file, and records all that its functions do. */
import { PutObjectCommand } from "@aws-sdk/client-s3";
import { SendMessageCommand } from "@aws-sdk/client-sqs";
import { afterAll, afterEach, expect } from "vitest";
import { startLocalStack } from "../../infra/local/stack.ts";
import { BUCKET } from "../../infra/local/wiring.ts";
import { S3Store } from "../../lib/adapters/s3-store.ts";
import { recentRuns } from "../../lib/pipeline/runs/status.ts";
import { filesIn } from "../adapters/scratch.ts";
import { eventually, runCli } from "./cli.ts";
import { allows, grantsBy, grantsOf, needsOf } from "./iam.ts";

export const needs = [];
export const invocations = [];
export const logs = [];
/** Decides what becomes of a request: "refuse", "deny", "overload", "hang", "redirect" or, by default, nothing. It may wait. */
export const faults = { fateOf: (_who, _request) => undefined };

export const OTHER_REGION = "eu-south-1";

const signerOf = ({ headers }) => /Credential=([^/]+)/.exec(headers.authorization)?.[1] ?? "local";
const DENIED = "<Error><Code>AccessDenied</Code><Message>Access Denied</Message></Error>";

export const stack = await startLocalStack({
  onInvocation: (invocation) => invocations.push(invocation),
  onLog: (name, line) => logs.push({ name, line }),
  configure(server) {
    server.addHook("preHandler", async (request, reply) => {
      const who = signerOf(request);
      if (who !== "local") needs.push(...needsOf(request).map((need) => ({ who, ...need })));
      const fate = await faults.fateOf(who, request);
      if (fate === "refuse") return reply.code(400).send("<Error><Code>Injected</Code></Error>");
      if (fate === "deny") return reply.code(403).send(DENIED);
      if (fate === "overload") return reply.code(503).send("<Error><Code>SlowDown</Code></Error>");
      if (fate === "redirect") return reply.code(301).header("x-amz-bucket-region", OTHER_REGION).send();
      if (fate === "hang") await new Promise(() => {});
    });
    // The worse of what S3 may do: tell a role that lists only by prefix 403 for a missing key.
    server.addHook("onSend", async (request, reply, payload) => {
      if (signerOf(request) === "local" || request.method !== "GET" || reply.statusCode !== 404)
        return payload;
      reply.code(403);
      return DENIED;
    });
  },
});
export const store = new S3Store(stack.s3, BUCKET);
export const functionOf = (name) => stack.wiring.functions.find((each) => each.name === name);
const { timeoutSeconds, memoryMb } = functionOf("solve");

afterAll(() => stack.stop());
afterEach(mend);

export function mend() {
  faults.fateOf = () => undefined;
  Object.assign(functionOf("solve"), { timeoutSeconds, memoryMb });
}

const [planner, exporter] = grantsBy("grantPlanner", "grantExporter");
export const grantsFor = (who) => ({ planner, exporter })[who] ?? grantsOf(functionOf(who).statements);
export const refusedTo = (who) =>
  needs.filter((need) => need.who === who && !grantsFor(who).some((grant) => allows(grant, need)));

/** The command, signing its requests with this name. */
export const runAs = (who, cwd, ...args) =>
  runCli(cwd, args, { ...stack.environment, AWS_ACCESS_KEY_ID: who });
export const beamplan = (...args) => runAs("planner", ...args);
export const json = async (...args) => JSON.parse((await beamplan(...args, "--json")).stdout);
export const put = (Key, content) =>
  stack.s3.send(
    new PutObjectCommand({
      Bucket: BUCKET,
      Key,
      Body: Buffer.from(typeof content === "string" ? content : JSON.stringify(content)),
    }),
  );
export const send = (QueueUrl, MessageBody) =>
  stack.sqs.send(new SendMessageCommand({ QueueUrl, MessageBody }));
export const runsOf = async (key) => (await recentRuns(store, 99)).filter(({ source }) => source === key);
export const endOf = (key) =>
  eventually(async () => (await runsOf(key)).find(({ state }) => state !== "running"));
export const stored = async (run, name) =>
  Buffer.from((await store.get(`results/${run}/${name}`)).bytes).toString();
export const tasksOf = (run) =>
  invocations
    .filter(({ name }) => name === "solve")
    .map(({ bodies }) => JSON.parse(bodies[0]))
    .filter((body) => body.run === run);

export async function downloaded(cwd, run, code = 0) {
  expect(await beamplan(cwd, "download", run, "--out", "out")).toMatchObject({ code });
  const { "manifest.json": manifest, ...reports } = filesIn(cwd, "out");
  expect(JSON.parse(manifest).files.toSorted()).toEqual(Object.keys(reports).sort());
  return reports;
}
