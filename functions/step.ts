/** The code of the ingest, solve and aggregate functions. They differ in their queue, memory and role. */
import { sqsHandler } from "../lib/adapters/lambda.ts";
import { runStep } from "../lib/pipeline/steps.ts";

export const handler = sqsHandler(runStep);
