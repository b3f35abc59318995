/** Ends the runs whose messages failed on every try. It loads no solver or reader, so what killed them spares it. */
import { sqsHandler } from "../lib/adapters/lambda.ts";
import { deadLetter } from "../lib/pipeline/dead-letter.ts";

const CAUSE =
  "it crashed, timed out or ran out of memory on every try. Search the logs for the run's id, or retry the run.";

export const handler = sqsHandler((context, message) => deadLetter(context, message, CAUSE));
