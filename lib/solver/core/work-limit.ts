import type { StopRule } from "../cover/cover.ts";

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

  /** Sets aside a part of what is left, as a limit of its own. */
  share(part: number): WorkLimit {
    const work = this.left * part;
    this.left -= work;
    return new WorkLimit(work, this.shouldStop);
  }

  allows(work: number): boolean {
    return work <= this.left;
  }

  get isStopped(): boolean {
    return this.shouldStop();
  }

  get exhausted(): boolean {
    return this.left <= 0 || this.shouldStop();
  }
}
