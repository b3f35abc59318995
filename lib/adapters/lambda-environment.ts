/** The names that the stack and the functions must agree on. */
import type { Stage } from "../pipeline/messages.ts";

export const BUCKET_VARIABLE = "BEAMPLAN_BUCKET";
export const TOPIC_VARIABLE = "BEAMPLAN_RUN_TOPIC";
export const METRICS_NAMESPACE = "beamplan";

/** AWS's advice for a queue that feeds Lambda. After this many tries a message is a dead letter. */
export const MAX_RECEIVES = 5;

export const queueVariable = (stage: Stage | "own" | "dead-letter"): string =>
  `BEAMPLAN_${stage.toUpperCase()}_QUEUE`;

export function requireVariable(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`The environment variable ${name} is not set`);
  return value;
}
