import { expect, test } from "vitest";
import { parseBody } from "../../lib/adapters/sqs-body.ts";

function event(key, { sequencer = "0A", ...record } = {}) {
  const s3 = { object: { key, size: 7, eTag: "abc", sequencer } };
  const usual = {
    eventVersion: "2.3",
    eventName: "ObjectCreated:CompleteMultipartUpload",
    eventTime: "2026-01-02T03:04:05.000Z",
  };
  return JSON.stringify({ Records: [{ ...usual, s3, ...record }] });
}

test.each([
  ["inbox/north+side.csv", "inbox/north side.csv"],
  ["inbox/a%2Bb.csv", "inbox/a+b.csv"],
  ["inbox/Z%C3%BCrich.csv", "inbox/Zürich.csv"],
  ["inbox/100%2525.csv", "inbox/100%25.csv"],
])("the key %s is decoded, once", (encoded, key) => {
  expect(parseBody(event(encoded))).toMatchObject([
    { step: "ingest", attempt: 1, source: { key, etag: "abc", size: 7 } },
  ]);
});

test.each([
  ["S3's test event", JSON.stringify({ Service: "Amazon S3", Event: "s3:TestEvent", Bucket: "b" })],
  ["a folder marker", event("inbox/new+folder/")],
  ["the inbox's own marker", event("inbox/")],
  ["a deletion", event("inbox/a.csv", { eventName: "ObjectRemoved:Delete" })],
  ["a nightly export", event("nightly/a.csv")],
])("%s asks for nothing", (_, body) => {
  expect(parseBody(body)).toEqual([]);
});

test("an event delivered twice is one run, and a file uploaded twice is two", () => {
  const runOf = (sequencer) => parseBody(event("inbox/a.csv", { sequencer }))[0].run;
  expect(runOf("0A")).toBe(runOf("0A"));
  expect(runOf("0A")).not.toBe(runOf("0B"));
});

test("a version that is not known is refused, not guessed at", () => {
  expect(() => parseBody(event("inbox/a.csv", { eventVersion: "3.0" }))).toThrow("3.0");
  expect(() => parseBody('{"version":2,"step":"solve"}')).toThrow("version 2");
});
