import { PublishCommand, SNSClient } from "@aws-sdk/client-sns";
import { PREFIX } from "../pipeline/keys.ts";
import type { Topic } from "../pipeline/ports.ts";
import { COMMON } from "./aws-clients.ts";

const ANNOUNCEMENT_VERSION = 1;
/** SNS takes a subject of under 100 characters, on one line. */
const MOST_SUBJECT_LENGTH = 99;

/** One message serves people and programs: it is JSON, laid out in lines, and starts with a sentence. */
export function snsTopic(TopicArn: string, bucket: string): Topic {
  const client = new SNSClient(COMMON);
  return {
    async publish(announcement) {
      const { run, state, cause, source } = announcement;
      const trigger = source.startsWith(PREFIX.nightly) ? "nightly" : "upload";
      const text = (StringValue: string) => ({ DataType: "String", StringValue });
      const command = new PublishCommand({
        TopicArn,
        Subject: `beamplan ${state}: ${run}`.replace(/[^ -~]/gu, "?").slice(0, MOST_SUBJECT_LENGTH),
        Message: JSON.stringify({ ...announcement, bucket, version: ANNOUNCEMENT_VERSION }, null, 2),
        // What a subscription can filter on.
        MessageAttributes: {
          state: text(state),
          ...(cause && { cause: text(cause) }),
          trigger: text(trigger),
        },
      });
      await client.send(command);
    },
  };
}
