import { setTimeout as sleep } from "node:timers/promises";

export const MAX_TRIES = 6;

/** For the retries that the SDK leaves to its caller. The wait is random, so that rivals fall out of step. */
export function backOff(tries: number): Promise<void> {
  return sleep(Math.random() * 25 * 2 ** tries);
}
