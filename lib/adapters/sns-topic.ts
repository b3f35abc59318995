import { PublishCommand, SNSClient } from "@aws-sdk/client-sns";
import { PREFIX } from "../pipeline/keys.ts";
import type { Announcement, Topic } from "../pipeline/ports.ts";
import { COMMON } from "./aws-clients.ts";

const ANNOUNCEMENT_VERSION = 1;
/** SNS takes a subject of under 100 characters, on one line. */
const MOST_SUBJECT_LENGTH = 99;

/** One message serves people and programs: it is JSON, laid out in lines, and starts with a sentence. */
export class SnsTopic implements Topic {
  readonly #client = new SNSClient(COMMON);
  readonly #arn: string;
  readonly #bucket: string;

  constructor(arn: string, bucket: string) {
    this.#arn = arn;
    this.#bucket = bucket;
  }

  async publish(announcement: Announcement): Promise<void> {
    const { run, state, cause, source } = announcement;
    const filterable = {
      state,
      ...(cause && { cause }),
      trigger: source.startsWith(PREFIX.nightly) ? "nightly" : "upload",
    };
    const message = { ...announcement, bucket: this.#bucket, version: ANNOUNCEMENT_VERSION };
    await this.#client.send(
      new PublishCommand({
        TopicArn: this.#arn,
        Subject: `beamplan ${state}: ${run}`.replace(/[^ -~]/gu, "?").slice(0, MOST_SUBJECT_LENGTH),
        Message: JSON.stringify(message, null, 2),
        MessageAttributes: Object.fromEntries(
          Object.entries(filterable).map(([name, StringValue]) => [
            name,
            { DataType: "String", StringValue },
          ]),
        ),
      }),
    );
  }
}
