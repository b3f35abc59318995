import { Duration, Stack } from "aws-cdk-lib";
import {
  Alarm,
  type AlarmProps,
  ComparisonOperator,
  type Metric,
  TreatMissingData,
} from "aws-cdk-lib/aws-cloudwatch";
import { SnsAction } from "aws-cdk-lib/aws-cloudwatch-actions";
import { PolicyStatement, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Topic } from "aws-cdk-lib/aws-sns";
import { Construct } from "constructs";
import { countOf } from "./metrics.ts";
import type { Pipeline } from "./pipeline.ts";

/** Longer than the five tries of a task that times out every time, which has an alarm of its own. */
const OLD_MESSAGE = Duration.hours(2);
/** A day has 25 hours when the clocks go back. */
const HOURS_BETWEEN_NIGHTS = 26;

/** Each alarm has a section in docs/operations.md. */
export class Alarms extends Construct {
  readonly topic: Topic;
  readonly all: Alarm[] = [];

  constructor(scope: Construct, id: string, { queues, parked, service }: Pipeline) {
    super(scope, id);
    // Not encrypted: it carries only alarm states, and CloudWatch cannot publish under the key that AWS manages.
    this.topic = new Topic(this, "Topic", { enforceSSL: true });
    // The policy that demands TLS replaces the default one, which is what let CloudWatch publish.
    this.topic.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal("cloudwatch.amazonaws.com")],
        actions: ["sns:Publish"],
        resources: [this.topic.topicArn],
        conditions: { StringEquals: { "aws:SourceAccount": Stack.of(this).account } },
      }),
    );

    const failedRuns = countOf("RunFailed", service);
    this.add("FailedRuns", failedRuns, 1, "A run ended failed or partial, and its upload is not at fault.");
    const nights = countOf("NightStarted", service).with({ period: Duration.hours(1) });
    this.add("MissedNight", nights, 1, "The schedule has started no night for over a day.", {
      evaluationPeriods: HOURS_BETWEEN_NIGHTS,
      comparisonOperator: ComparisonOperator.LESS_THAN_THRESHOLD,
      treatMissingData: TreatMissingData.BREACHING,
    });
    // A function empties this queue within seconds, so its depth would show nothing.
    const deadLetters = queues["dead-letter"].metricNumberOfMessagesReceived();
    this.add("DeadLetters", deadLetters, 1, "A step failed on every try.");
    const depth = parked.metricApproximateNumberOfMessagesVisible();
    this.add("ParkedMessages", depth, 1, "A message could not be dealt with at all, so a run may be stuck.");
    for (const [name, queue] of Object.entries(queues)) {
      const age = queue.metricApproximateAgeOfOldestMessage();
      this.add(
        `QueueAge-${name}`,
        age,
        OLD_MESSAGE.toSeconds(),
        `Work has waited for hours in the ${name} queue.`,
      );
    }
  }

  private add(
    id: string,
    metric: Metric,
    threshold: number,
    meaning: string,
    own?: Partial<AlarmProps>,
  ): void {
    const alarm = new Alarm(this, id, {
      metric,
      threshold,
      evaluationPeriods: 1,
      comparisonOperator: ComparisonOperator.GREATER_THAN_OR_EQUAL_TO_THRESHOLD,
      treatMissingData: TreatMissingData.NOT_BREACHING,
      alarmDescription: `${meaning} See "${id.split("-")[0]}" in beamplan's docs/operations.md.`,
      ...own,
    });
    alarm.addAlarmAction(new SnsAction(this.topic));
    this.all.push(alarm);
  }
}
