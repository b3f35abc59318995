/** Ends the runs whose messages failed on every try. It loads no solver or reader, so what killed them spares it. */
import { sqsHandler } from "../lib/adapters/lambda.ts";
import { deadLetter } from "../lib/pipeline/dead-letter.ts";

const SILENT = "its last try left no error, so it must have crashed, timed out or run out of memory";

export const handler = sqsHandler((context, message, lastError) => {
  const cause = lastError ? `every try failed, the last with "${lastError}"` : SILENT;
  return deadLetter(context, message, `${cause}. Search the logs for the run's id, or retry the run.`);
});
