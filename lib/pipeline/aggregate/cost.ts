/** Of each stage's function, by default. It is a new account's cap. ingest/memory.ts refuses what would not fit. */
export const MEMORY_MB = 3008;
/** Of each stage's function, for its spool. It is the most that Lambda gives, and the first 512 are free. */
export const DISK_MB = 10_240;

/** List prices in US dollars, for arm64 in us-east-1, before any free tier. */
const PRICES = {
  lambdaGbSecond: 0.0000133334,
  lambdaDiskGbSecond: 0.0000000309,
  lambdaRequest: 0.0000002,
  sqsRequest: 0.0000004,
  s3WriteOrList: 0.000005,
  s3Read: 0.0000004,
};

/** The requests that a task causes, and those that a run causes besides. */
const PER_TASK = { lambdaRequest: 1, sqsRequest: 4, s3WriteOrList: 5, s3Read: 3 };
const PER_RUN = { lambdaRequest: 2, sqsRequest: 8, s3WriteOrList: 30, s3Read: 20 };

export interface Cost {
  estimatedUsd: number;
  assumes: string;
  memoryMb: number;
  pricesUsd: typeof PRICES;
}

export function estimateCost(seconds: number, tasks: number, memoryMb = MEMORY_MB): Cost {
  let usd = seconds * (memoryMb / 1024) * PRICES.lambdaGbSecond;
  usd += seconds * ((DISK_MB - 512) / 1024) * PRICES.lambdaDiskGbSecond;
  for (const request of Object.keys(PER_TASK) as (keyof typeof PER_TASK)[]) {
    usd += (PER_RUN[request] + tasks * PER_TASK[request]) * PRICES[request];
  }
  return {
    estimatedUsd: Number(usd.toPrecision(2)),
    assumes:
      "AWS list prices for arm64 in us-east-1. Leaves out storage, logs, cold starts and repeated tries.",
    memoryMb,
    pricesUsd: PRICES,
  };
}
