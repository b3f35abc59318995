import { CfnOutput, Stack } from "aws-cdk-lib";
import { EmailSubscription } from "aws-cdk-lib/aws-sns-subscriptions";
import type { Construct } from "constructs";
import { Beamplan } from "./beamplan.ts";

/** The construct on its own, set by context: `cdk deploy -c nightlyTime=01:30`. */
export class BeamplanStack extends Stack {
  constructor(scope: Construct, id: string) {
    super(scope, id, { description: "beamplan: the fewest antenna beams that cover every client" });
    const context = (name: string): string | undefined => this.node.tryGetContext(name);
    const number = (name: string): number | undefined =>
      context(name) === undefined ? undefined : Number(context(name));
    const { bucket, alarmTopic, runTopic } = new Beamplan(this, "Service", {
      nightlyTime: context("nightlyTime"),
      nightlyTimeZone: context("nightlyTimeZone"),
      maxConcurrency: number("maxConcurrency"),
      memoryMb: number("memoryMb"),
      retentionDays: number("retentionDays"),
      dashboard: String(context("dashboard")) !== "false",
    });
    for (const [topic, email] of [
      [alarmTopic, context("alarmEmail")],
      [runTopic, context("runEmail")],
    ] as const) {
      if (email) topic.addSubscription(new EmailSubscription(email));
    }
    new CfnOutput(this, "BucketName", {
      value: bucket.bucketName,
      description: "Set BEAMPLAN_BUCKET to this",
    });
    new CfnOutput(this, "AlarmTopic", { value: alarmTopic.topicArn, description: "Every alarm goes here" });
    new CfnOutput(this, "RunTopic", { value: runTopic.topicArn, description: "Told whenever a run ends" });
  }
}
