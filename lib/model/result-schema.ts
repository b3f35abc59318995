import * as z from "zod/mini";
import type { Plain } from "./list.ts";
import { RESULT_VERSION, type Result } from "./result.ts";

const count = z.int().check(z.gte(0));
const amount = z.optional(z.number().check(z.gte(0)));
const strings = z.array(z.string());

const beam = z.object({
  id: z.string(),
  azimuth: z.number(),
  width: z.number(),
  range: z.number(),
  model: z.optional(z.string()),
  installed: z.optional(z.literal(true)),
  idle: z.optional(z.literal(true)),
  load: z.optional(z.number()),
  capacity: z.optional(z.number()),
  channel: z.optional(z.int().check(z.gte(1))),
  conflicts: z.optional(strings),
  arc: z.optional(z.tuple([z.number(), z.number()])),
  tilt: z.optional(z.number()),
  demand: amount,
  order: z.optional(z.int().check(z.gte(1))),
  cost: amount,
  clients: strings,
});

const rectangle = z.object({
  left: z.number(),
  right: z.number(),
  height: z.number(),
  points: z.array(count),
});

const site = z.object({
  id: z.string(),
  status: z.enum(["optimal", "feasible", "failed"]),
  error: z.optional(z.string()),
  count,
  lowerBound: count,
  sweepCount: z.optional(count),
  newCount: z.optional(count),
  freshCount: z.optional(count),
  mastCost: amount,
  shards: count,
  sight: z.optional(z.object({ hidden: count, unchecked: count })),
  beams: z.array(beam),
  rectangles: z.optional(z.array(rectangle)),
  unreachable: z.array(
    z.object({
      id: z.string(),
      reason: z.string(),
      obstacle: z.optional(z.number()),
      raise: z.optional(z.number()),
      overBudget: z.optional(z.literal(true)),
      overLimit: z.optional(z.literal(true)),
    }),
  ),
  warnings: z.optional(strings),
});

const pricedAt = <Price extends z.ZodMiniType>(price: Price) =>
  z.array(z.object({ site: z.string(), clients: strings, prices: z.array(price) }));
/** Under a budget, prices are in units of demand, and need not be whole. */
const priced = pricedAt(z.number().check(z.gte(0)));

const network = z.object({
  status: z.enum(["optimal", "feasible"]),
  assign: z.optional(z.literal("nearest")),
  count,
  lowerBound: count,
  checkedBound: count,
  nearestCount: count,
  cost: amount,
  costBound: amount,
  checkedCostBound: amount,
  budget: amount,
  partial: z.optional(z.literal(true)),
  served: amount,
  servedBound: amount,
  checkedServedBound: amount,
  demand: amount,
  proof: z.object({
    sites: pricedAt(count),
    money: z.optional(
      z.object({ sites: priced, rents: z.array(z.object({ site: z.string(), from: priced })) }),
    ),
  }),
});

/** Unknown fields are passed over, so that a later release may add some within one version. */
export const resultSchema = z.object({
  version: z.literal(RESULT_VERSION),
  network: z.optional(network),
  channels: z.optional(z.object({ conflicts: count, rotationConflicts: count })),
  sites: z.array(site),
  rejected: z.array(z.object({ file: z.string(), line: count, reason: z.string() })),
  warnings: strings,
});

/** Assignability overlooks a missing optional field, so types are compared with every field spelt out. */
type SpeltOut<T> = T extends object ? { [Key in keyof Required<T>]: [SpeltOut<T[Key]>] } : T;
type Same<A, B> = [SpeltOut<A>, SpeltOut<B>] extends [SpeltOut<B>, SpeltOut<A>] ? true : false;

// Fails to compile when the schema and the `Result` interface differ in any field.
true satisfies Same<z.infer<typeof resultSchema>, Plain<Result>>;
