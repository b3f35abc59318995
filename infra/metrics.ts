import { Metric, Stats } from "aws-cdk-lib/aws-cloudwatch";
import { METRICS_NAMESPACE } from "../lib/adapters/lambda-environment.ts";
import type { Notice } from "../lib/pipeline/ports.ts";

/** How often the functions of this service gave that notice. */
export function countOf(event: Notice["event"], service: string): Metric {
  return new Metric({
    namespace: METRICS_NAMESPACE,
    metricName: event,
    dimensionsMap: { service },
    statistic: Stats.SUM,
  });
}
