import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ThreadPool } from "../../lib/adapters/thread-pool.ts";
import { scratch } from "./scratch.ts";

const WORKER = `export default ({ message: { step, task }, cause }) => {
  if (step === "ingest") return [0, 1, 2, 3].map((task) => ({ step: "solve", task }));
  if (cause) return [{ step: "dead", task, cause }];
  if (task === 1 && step === "solve") throw new Error("a bug");
  if (task === 2 && step === "solve") return new Promise(() => setTimeout(() => { throw new Error("fatal"); }));
  return step === "solve" ? [{ step: "aggregate" }] : [];
};`;

test("a step that throws or kills its thread becomes a dead letter, and a repeated message runs once", async () => {
  const pool = new ThreadPool(2, pathToFileURL(join(scratch({ "worker.mjs": WORKER }), "worker.mjs")));
  const handled = [];
  await pool.drain("", { step: "ingest" }, (message) => handled.push(message));
  await pool.close();
  expect(handled.filter(({ step }) => step === "aggregate")).toHaveLength(1);
  expect(handled.filter(({ step }) => step === "dead").sort((a, b) => a.task - b.task)).toMatchObject([
    { task: 1, cause: "a bug" },
    { task: 2, cause: "fatal" },
  ]);
});
