/** How far a circle's search has come, in counted steps. */
export interface Effort {
  spent: number;
  /** The part of that on which the forecast rests. */
  sample: number;
  /** The forecast for the cuts to come. */
  left: number;
}

/** Scales the work that is expected of the cuts to come by what a sample of those before them has cost. */
export class Forecast {
  private readonly expectedWork: () => Float64Array;
  private sample?: { place: number; spent: number; before: Float64Array };
  private spent = 0;

  /** `expectedWork` gives the work expected before each place, in any unit. */
  constructor(expectedWork: () => Float64Array) {
    this.expectedWork = expectedWork;
  }

  /** Called after each try, with the place that comes next and all the work so far. */
  after(place: number, spent: number): Effort {
    // A try that costs more than all before it has built the lists that the rest share. No other will cost that.
    if (!this.sample || spent > 2 * this.spent) this.sample = { place, spent, before: this.expectedWork() };
    this.spent = spent;
    const { before, ...start } = this.sample;
    const sample = spent - start.spent;
    const passed = before[place] - before[start.place];
    const ahead = before[before.length - 1] - before[place];
    return { spent, sample, left: passed > 0 ? (sample * ahead) / passed : 0 };
  }
}
