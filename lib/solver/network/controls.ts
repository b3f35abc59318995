/** How long each search of a part may take. */
import type { StopRule } from "../cover/cover.ts";
import { WorkLimit } from "../work-limit.ts";
import type { Part } from "./part.ts";
import type { NetworkOptions } from "./problem.ts";

/** A part's work at effort 1, in steps of a few nanoseconds. It grows with the clients, past `knee` only slowly, and with the masts that cost something. */
const WORK = { perClient: 300_000, knee: 3000, perFurtherClient: 5000, perRentedMast: 1_000_000 };
/** Each search's share of it. */
const SHARES = {
  serving: 0.05,
  firstCover: 0.1,
  prices: 0.45,
  cover: 0.65,
  mending: 0.5,
  keeping: 0.3,
  counting: 0.1,
  buying: 0.5,
  firstTrading: 0.1,
  trading: 0.4,
  yields: 0.15,
};

export interface Controls {
  effort: number;
  shouldStop: StopRule;
  /** Told when a plan or a bound has got better. */
  onChange: () => void;
}

export function controlsOf(
  { effort = 1, shouldStop = () => false }: NetworkOptions,
  onChange = (): void => {},
): Controls {
  return { effort, shouldStop, onChange };
}

export function workFor(
  { clients, masts }: Part,
  { effort, shouldStop }: Controls,
  share: keyof typeof SHARES,
): WorkLimit {
  const whole =
    WORK.perClient * Math.min(clients.length, WORK.knee) +
    WORK.perFurtherClient * clients.length +
    WORK.perRentedMast * masts.filter(({ cost }) => cost > 0).length;
  return new WorkLimit(effort * SHARES[share] * whole, shouldStop);
}
