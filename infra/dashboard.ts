import { Duration } from "aws-cdk-lib";
import {
  AlarmStatusWidget,
  Dashboard,
  GraphWidget,
  type IAlarm,
  type IMetric,
  Stats,
} from "aws-cdk-lib/aws-cloudwatch";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import type { IQueue } from "aws-cdk-lib/aws-sqs";
import type { Construct } from "constructs";
import type { Notice } from "../lib/pipeline/ports.ts";
import { countOf } from "./metrics.ts";
import type { Pipeline } from "./pipeline.ts";

const FULL_WIDTH = 24;

/** One page, from the alarms down to their likely causes. */
export function createDashboard(scope: Construct, pipeline: Pipeline, alarms: IAlarm[]): Dashboard {
  const { service, functions, parked } = pipeline;
  const graph = (title: string, left: IMetric[]): GraphWidget =>
    new GraphWidget({ title, left, width: FULL_WIDTH / 3 });
  const counts = (...events: Notice["event"][]): IMetric[] =>
    events.map((event) => countOf(event, service).with({ period: Duration.hours(1) }));
  const ofQueues = (metric: (queue: IQueue, label: string) => IMetric): IMetric[] =>
    Object.entries({ ...pipeline.queues, parked }).map(([label, queue]) => metric(queue, label));
  const ofFunctions = (metric: (handler: IFunction, label: string) => IMetric): IMetric[] =>
    Object.entries(functions).map(([label, handler]) => metric(handler, label));

  return new Dashboard(scope, "Dashboard", {
    defaultInterval: Duration.days(3),
    widgets: [
      [new AlarmStatusWidget({ title: "Alarms", alarms, width: FULL_WIDTH })],
      [
        graph("Runs ended", counts("RunSucceeded", "BadUpload", "RunCancelled", "RunFailed")),
        graph("Nights and runs started", counts("NightStarted", "RunPlanned")),
        graph("Tasks solved and sites spread", counts("TaskSolved", "SiteSpread")),
      ],
      [
        graph(
          "Messages waiting",
          ofQueues((queue, label) => queue.metricApproximateNumberOfMessagesVisible({ label })),
        ),
        graph(
          "Oldest message",
          ofQueues((queue, label) => queue.metricApproximateAgeOfOldestMessage({ label })),
        ),
        graph("Tries that ended in an error", counts("StepFailed")),
      ],
      [
        graph(
          "Longest invocation",
          ofFunctions((handler, label) => handler.metricDuration({ label, statistic: Stats.MAXIMUM })),
        ),
        graph(
          "Crashes and timeouts",
          ofFunctions((handler, label) => handler.metricErrors({ label })),
        ),
        graph(
          "Throttles",
          ofFunctions((handler, label) => handler.metricThrottles({ label })),
        ),
      ],
    ],
  });
}
