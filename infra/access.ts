/** All that each function, and each kind of user, may do. */
import { Grant, type IGrantable } from "aws-cdk-lib/aws-iam";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import { PREFIX } from "../lib/pipeline/keys.ts";
import type { Stage } from "../lib/pipeline/messages.ts";

export interface BucketAccess {
  /** Patterns of keys. A write conditional on an ETag needs `read` too. */
  read: string[];
  write: string[];
  list: string[];
  delete?: string[];
}

export interface Access extends BucketAccess {
  send: Stage[];
  /** To the topic of ended runs. */
  announces?: true;
}

const all = (prefix: string): string => `${prefix}*`;
const work = (pattern: string): string => `${PREFIX.work}*/${pattern}`;
const manifests = `${PREFIX.results}*/manifest.json`;
const { inbox, requests, nightly, settings, terrain, runs, index, results, baselines } = PREFIX;
const announcing = [all(index), work("announced/*")];

export const ACCESS: Record<Stage | "dead-letter", Access> = {
  ingest: {
    read: [
      ...[inbox, requests, nightly, settings, terrain, runs, baselines].map(all),
      ...["snapshot", "previous", "plan*.json"].map(work),
      manifests,
    ],
    write: [all(runs), ...["snapshot", "shares/*", "plan.json"].map(work), manifests, ...announcing],
    // A role is told that a key is missing only where it may list.
    list: [inbox, nightly, settings, terrain, results, baselines, PREFIX.work].map(all),
    send: ["ingest", "solve", "aggregate"],
    announces: true,
  },
  solve: {
    read: [...["shares/*", "outcomes/*.part", "askers/*"].map(work), manifests, all(terrain)],
    write: ["shares/*", "outcomes/*.part", "askers/*"].map(work),
    list: [work("outcomes/*"), manifests, all(terrain)],
    send: ["aggregate"],
  },
  aggregate: {
    read: [runs, results, baselines, terrain, PREFIX.work].map(all),
    write: [
      all(results),
      all(baselines),
      ...["verdicts/*", "plan-*.json", "shares/*", "repeat"].map(work),
      ...announcing,
    ],
    list: [results, baselines, terrain, PREFIX.work].map(all),
    send: ["solve", "aggregate"],
    announces: true,
  },
  "dead-letter": {
    read: [all(requests), all(runs), work("plan*.json"), work("askers/*"), manifests],
    write: [all(runs), work("outcomes/*.failed-*"), work("askers/*"), manifests, ...announcing],
    list: [nightly, results, PREFIX.work].map(all),
    send: ["solve", "aggregate"],
    announces: true,
  },
};

/** Every command, and the bucket's default settings and terrain. */
export const PLANNER: BucketAccess = {
  read: [...[nightly, settings, terrain, runs, results].map(all), work("plan*.json")],
  write: [
    ...[inbox, requests, nightly, settings, terrain, runs, index].map(all),
    work("previous"),
    manifests,
  ],
  list: [inbox, nightly, settings, terrain, runs, index, results, baselines, PREFIX.work].map(all),
  delete: [nightly, terrain, baselines].map(all),
};

/** `submit --nightly` and `exports`. It can read no file, not even its own. */
export const EXPORTER: BucketAccess = {
  read: [],
  write: [all(nightly)],
  list: [all(nightly)],
  delete: [all(nightly)],
};

/** A grantee in another account is also named in the bucket's policy. */
export function grantBucket(bucket: IBucket, grantee: IGrantable, access: BucketAccess): void {
  const { read, write, list, delete: deletable = [] } = access;
  grantOn(bucket, grantee, "s3:GetObject", read);
  grantOn(bucket, grantee, "s3:PutObject", write);
  grantOn(bucket, grantee, "s3:DeleteObject", deletable);
  const listing = Grant.addToPrincipalOrResource({
    grantee,
    actions: ["s3:ListBucket"],
    resourceArns: [bucket.bucketArn],
    resource: bucket,
  });
  for (const statement of [...listing.principalStatements, ...listing.resourceStatements]) {
    statement.addCondition("StringLike", { "s3:prefix": list });
  }
}

/** `submit` also gives up a large upload that fails, and refuses a bucket that no stack watches. */
export function grantCommands(bucket: IBucket, grantee: IGrantable, access: BucketAccess): void {
  grantBucket(bucket, grantee, access);
  const uploads = access.write.filter((pattern) => [inbox, nightly, terrain].map(all).includes(pattern));
  grantOn(bucket, grantee, "s3:AbortMultipartUpload", uploads);
  const actions = ["s3:GetBucketNotification"];
  Grant.addToPrincipalOrResource({ grantee, actions, resourceArns: [bucket.bucketArn], resource: bucket });
}

function grantOn(bucket: IBucket, grantee: IGrantable, action: string, patterns: string[]): void {
  const resourceArns = patterns.map((pattern) => bucket.arnForObjects(pattern));
  if (patterns.length > 0)
    Grant.addToPrincipalOrResource({ grantee, actions: [action], resourceArns, resource: bucket });
}
