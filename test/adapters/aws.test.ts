/** The S3 and SQS adapters through the real SDK. The server forgives much, so AWS's faults are put into its answers. */
import { createHash } from "node:crypto";
import { Readable } from "node:stream";
import { CreateBucketCommand, S3Client } from "@aws-sdk/client-s3";
import { CreateQueueCommand, ReceiveMessageCommand, SQSClient } from "@aws-sdk/client-sqs";
import { afterAll, describe, expect, test } from "vitest";
import { loopback } from "../../infra/local/loopback.ts";
import { serve } from "../../infra/local/server.ts";
import { Bucket } from "../../lib/adapters/bucket.ts";
import { bePatient, explained, Outage } from "../../lib/adapters/s3-faults.ts";
import { parseBody } from "../../lib/adapters/sqs-body.ts";
import { SqsQueue } from "../../lib/adapters/sqs-queue.ts";
import { agreeOn } from "../../lib/pipeline/stored/records.ts";
import { bodyOf, storeContract, textOf } from "./store-contract.ts";

const [server, endpoint] = await serve();
const config = {
  endpoint: loopback(endpoint),
  region: "us-east-1",
  credentials: { accessKeyId: "test", secretAccessKey: "test" },
};
let made = 0;
afterAll(() => server.close());

async function newBucket() {
  const client = new S3Client({ ...config, forcePathStyle: true });
  const name = `bucket-${made++}`;
  await client.send(new CreateBucketCommand({ Bucket: name }));
  return new Bucket(client, name);
}

/** Lets `answer` stand between the SDK and the wire, for the next requests, one each. */
function intercept({ client }, ...answers) {
  client.middlewareStack.add((next) => (args) => (answers.shift() ?? ((send) => send()))(() => next(args)), {
    step: "deserialize",
    priority: "low",
  });
  return answers;
}

const xml = (statusCode, text) => async () => ({
  response: { statusCode, headers: {}, body: Readable.from([Buffer.from(text)]) },
});
const refusal = (status, code) =>
  xml(status, `<Error><Code>${code}</Code><Message>${code}</Message></Error>`);
const lostResponse = async (send) => {
  await send();
  throw Object.assign(new Error("socket hang up"), { code: "ECONNRESET" });
};

test.each([undefined, "", "127.0.0.1", "http://127.0.0.1.invalid"])(
  "%o is no endpoint for a test",
  (given) => {
    expect(() => loopback(given)).toThrow("must be on 127.0.0.1");
  },
);

describe("S3", () => {
  storeContract(newBucket);

  test("copies a key that is there, and only where it may write", async () => {
    const store = await newBucket();
    const source = "Zürich 1+1/original";
    await store.put(source, bodyOf("same"));
    await store.put("taken", bodyOf("other"));
    const copied = [
      await store.copyIf("copy", source),
      await store.copyIf("none", "gone"),
      await store.copyIf("taken", source),
    ];
    expect(copied).toEqual([true, false, false]);
    expect([textOf(await store.get("copy")), textOf(await store.get("taken"))]).toEqual(["same", "other"]);
  });

  test.each([
    ["409, which is no proof that the key is taken", refusal(409, "ConditionalRequestConflict")],
    ["throttling", refusal(503, "SlowDown")],
  ])("a conditional write outlasts %s", async (_, fault) => {
    const store = await newBucket();
    const left = intercept(store, fault, fault);
    expect(await store.putIf("key", bodyOf("mine"))).toBe(true);
    expect(left).toEqual([]);
    expect(textOf(await store.get("key"))).toBe("mine");
  });

  test("409 without end is an error, not an answer", async () => {
    const store = await newBucket();
    intercept(store, ...Array(50).fill(refusal(409, "ConditionalRequestConflict")));
    await expect(store.putIf("key", bodyOf("mine"))).rejects.toThrow("ConditionalRequestConflict");
  });

  test("after a lost response, a writer gets 412 from its own write and goes on with it", async () => {
    const store = await newBucket();
    intercept(store, lostResponse);
    expect(await store.putIf("first", bodyOf("mine"))).toBe(false);
    intercept(store, lostResponse);
    expect(textOf({ bytes: await agreeOn(store, "second", bodyOf("mine")) })).toBe("mine");
  });

  test("a listing follows its pages, empty ones too", async () => {
    const store = await newBucket();
    const keys = Array.from({ length: 1003 }, (_, index) => `many/${index}`);
    for (const key of keys) await store.put(key, bodyOf("x"));
    const token = Buffer.from("many/").toString("base64");
    const page = `<IsTruncated>true</IsTruncated><NextContinuationToken>${token}</NextContinuationToken>`;
    intercept(store, xml(200, `<ListBucketResult>${page}</ListBucketResult>`));
    expect((await store.list("many/")).map(({ key }) => key).sort()).toEqual(keys.sort());
  });

  test("403 means absent only when the listing agrees", async () => {
    const store = await newBucket();
    await store.put("secret", bodyOf("x"));
    intercept(store, refusal(403, "AccessDenied"));
    expect(await store.get("sec")).toBeUndefined();
    intercept(store, refusal(403, "AccessDenied"), undefined, refusal(403, "AccessDenied"));
    await expect(store.get("secret")).rejects.toThrow("AccessDenied");
  });

  test("a key that is written between a 403 and the listing is read", async () => {
    const store = await newBucket();
    intercept(store, async () => {
      await store.put("late", bodyOf("here"));
      return refusal(403, "AccessDenied")();
    });
    expect(textOf(await store.get("late"))).toBe("here");
  });

  test("a patient client outlasts the SDK's tries, says so once, and gives up in the end", async () => {
    const store = await newBucket();
    const said = [];
    bePatient(store.client, { seconds: 60, onOutage: (symptom) => said.push(symptom) });
    const reset = () => Promise.reject(Object.assign(new Error("socket hang up"), { code: "ECONNRESET" }));
    intercept(store, ...Array(3).fill(refusal(500, "InternalError")), reset, reset, reset);
    expect(await store.list("")).toEqual([]);
    expect(said).toEqual(["S3 answered InternalError (InternalError)"]);

    const hasty = await newBucket();
    bePatient(hasty.client, { seconds: 0, onOutage() {} });
    intercept(hasty, ...Array(3).fill(refusal(500, "InternalError")));
    expect(await hasty.list("").catch((error) => explained(error, "b"))).toBeInstanceOf(Outage);
  });

  test("a missing bucket is not a missing key", async () => {
    const store = new Bucket((await newBucket()).client, "no-such-bucket");
    await expect(store.get("key")).rejects.toMatchObject({ name: "NoSuchBucket" });
  });

  test("a large upload goes in parts, and a large report in one", async () => {
    const store = await newBucket();
    const bytes = Buffer.alloc(20e6, "beam");
    const etag = await store.upload("parts", bytes, () => {});
    expect(etag).toMatch(/-3$/);
    await store.put("whole", {
      chunks: [(await store.get("parts", etag)).bytes],
      contentType: "application/json",
    });
    expect(bytes.equals((await store.get("whole")).bytes)).toBe(true);
  });
});

test.each([
  ["throttling", refusal(503, "SlowDown")],
  ["409", refusal(409, "ConditionalRequestConflict")],
  ["a lost response", lostResponse],
])("a large body in pieces is sent whole again after %s, under its own digest", async (_, fault) => {
  const store = await newBucket();
  const chunks = ["a", "", "b", "c"].map((fill) => Buffer.alloc(fill ? 7e5 : 0, fill || "-"));
  const sent = [];
  const record = (next) => (args) => {
    sent.push(args.request.headers["x-amz-content-sha256"]);
    return next(args);
  };
  store.client.middlewareStack.add(record, { step: "deserialize" });
  intercept(store, fault);
  await store.putIf("key", { chunks });
  const whole = Buffer.concat(chunks);
  expect(sent).toEqual(Array(2).fill(createHash("sha256").update(whole).digest("hex")));
  expect(whole.equals((await store.get("key")).bytes)).toBe(true);
});

test("an object that arrives short is an error", async () => {
  const store = await newBucket();
  intercept(store, async () => ({
    response: {
      statusCode: 200,
      headers: { "content-length": "9" },
      body: Readable.from([Buffer.from("half")]),
    },
  }));
  await expect(store.get("key")).rejects.toThrow("after 4 of its 9 bytes");
});

describe("SQS", () => {
  const messages = Array.from({ length: 25 }, (_, task) => ({ step: "solve", run: "é +", task }));

  /** `refuse` gives an entry's failure, if it is to fail. */
  async function newQueue(refuse) {
    const client = new SQSClient({ ...config, useQueueUrlAsEndpoint: false });
    const urls = {};
    for (const stage of ["solve", "aggregate"]) {
      urls[stage] = (await client.send(new CreateQueueCommand({ QueueName: `${stage}-${made++}` }))).QueueUrl;
    }
    const halfFail = (next) => async (args) => {
      if (!args.input.Entries) return next(args);
      const Failed = args.input.Entries.flatMap(({ Id }, index) =>
        refuse(index) ? [{ Id, ...refuse(index) }] : [],
      );
      const Entries = args.input.Entries.filter((_, index) => !refuse(index));
      if (Entries.length > 0) await next({ ...args, input: { ...args.input, Entries } });
      return { output: { Failed } };
    };
    client.middlewareStack.add(halfFail, { step: "initialize", priority: "high" });
    async function drain(stage) {
      const receive = new ReceiveMessageCommand({ QueueUrl: urls[stage], MaxNumberOfMessages: 10 });
      const { Messages = [] } = await client.send(receive);
      return Messages.length > 0
        ? [...Messages.flatMap(({ Body }) => parseBody(Body)), ...(await drain(stage))]
        : [];
    }
    return { queue: new SqsQueue(client, (stage) => urls[stage]), drain };
  }

  test("when half of each batch fails, every message still arrives, once, in its stage's queue", async () => {
    const { queue, drain } = await newQueue((index) => index % 2 === 1 && { Code: "InternalError" });
    await queue.send([...messages, { step: "aggregate", run: "r" }]);
    expect((await drain("solve")).sort((a, b) => a.task - b.task)).toEqual(messages);
    expect(await drain("aggregate")).toEqual([{ step: "aggregate", run: "r" }]);
  });

  test.each([
    { Code: "InvalidMessageContents", SenderFault: true },
    { Code: "RequestThrottled", SenderFault: false },
  ])("an entry that always fails with $Code fails the send", async (failure) => {
    const { queue } = await newQueue((index) => index === 0 && failure);
    await expect(queue.send(messages)).rejects.toThrow(failure.Code);
  });
});
