/** The code of the ingest, solve and aggregate functions. They differ in their queue, memory and role. */
import { readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { sqsHandler } from "../lib/adapters/lambda.ts";
import { digest } from "../lib/pipeline/keys.ts";
import { runStep } from "../lib/pipeline/steps.ts";

// V8 lets garbage grow to several times the live heap, and leaves no room for the reports, which lie outside it.
setFlagsFromString("--heap-growing-percent=25");

// The bundle is one file, so this is a digest of all the code.
const build = digest([readFileSync(new URL(import.meta.url))]);

export const handler = sqsHandler(runStep, build);
