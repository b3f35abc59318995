import type { StopRule } from "./cover/cover.ts";

/** Bounds a search by the work that it does, so that its result repeats. Only the stop rule looks at a clock. */
export class WorkLimit {
  private left: number;
  private readonly shouldStop: StopRule;

  constructor(work: number, shouldStop: StopRule) {
    this.left = work;
    this.shouldStop = shouldStop;
  }

  spend(work: number): void {
    this.left -= work;
  }

  get exhausted(): boolean {
    return this.left <= 0 || this.shouldStop();
  }
}
