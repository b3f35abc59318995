/** Nothing local enforces IAM, so the server's requests are put in IAM's terms and held against the template. */
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { App, Stack } from "aws-cdk-lib";
import { AccountRootPrincipal, Role } from "aws-cdk-lib/aws-iam";
import { Beamplan } from "../../infra/beamplan.ts";
import { BUCKET } from "../../infra/local/wiring.ts";

/** What a request needs, where the SDK does not name it in the address. */
const BY_METHOD = { HEAD: "GetObject", POST: "PutObject" };

/** The permissions that a request needs: `{ action, resource, prefix }`. */
export function needsOf({ method, url, headers, body }) {
  const target = headers["x-amz-target"];
  if (target) {
    const action = target.replace("AmazonSQS.", "sqs:").replace(/Batch$/, "");
    return [{ action, resource: `arn:aws:sqs:us-east-1:${body.QueueUrl.split("/").slice(-2).join(":")}` }];
  }
  if (body?.TopicArn) return [{ action: `sns:${body.Action}`, resource: body.TopicArn }];
  const { pathname, searchParams } = new URL(url, "http://127.0.0.1");
  const resource = `arn:aws:s3:::${decodeURIComponent(pathname).replace(/^\/|\/$/g, "")}`;
  if (searchParams.has("list-type"))
    return [{ action: "s3:ListBucket", resource, prefix: searchParams.get("prefix") }];
  if (searchParams.has("notification")) return [{ action: "s3:GetBucketNotification", resource }];
  const source = headers["x-amz-copy-source"];
  if (source) {
    const { "x-amz-copy-source": _, ...others } = headers;
    const read = { action: "s3:GetObject", resource: `arn:aws:s3:::${decodeURIComponent(source)}` };
    return [read, ...needsOf({ method, url: url.replace("CopyObject", "PutObject"), headers: others })];
  }
  const operation = searchParams.get("x-id")?.replace("UploadPart", "PutObject") ?? BY_METHOD[method];
  const actions = operation === "PutObject" && headers["if-match"] ? [operation, "GetObject"] : [operation];
  return actions.map((action) => ({ action: `s3:${action}`, resource }));
}

/** A role's statements, as one grant for each action, resource and prefix. */
export function grantsOf(statements) {
  return statements.flatMap(({ Effect, Action, Resource, Condition }) => {
    const prefixes = Condition ? Condition.StringLike["s3:prefix"] : [undefined];
    if (Effect !== "Allow" || !prefixes) throw new Error("This check knows only Allow and s3:prefix");
    return [Action]
      .flat()
      .flatMap((action) =>
        [Resource]
          .flat()
          .flatMap((resource) => [prefixes].flat().map((prefix) => ({ action, resource, prefix }))),
      );
  });
}

/** The grants that each of the construct's methods gives a role, on the local stack's bucket. */
export function grantsBy(...methods) {
  const outdir = mkdtempSync(join(tmpdir(), "beamplan-grants-"));
  const stack = new Stack(new App({ outdir }));
  const service = new Beamplan(stack, "Service");
  const onBucket = (_key, value) => {
    if (value?.["Fn::GetAtt"]) return `arn:aws:s3:::${BUCKET}`;
    return value?.["Fn::Join"] ? value["Fn::Join"][1].join("") : value;
  };
  const grants = methods.map((method) => {
    const role = new Role(stack, method, { assumedBy: new AccountRootPrincipal() });
    service[method](role);
    const document = stack.resolve(role.node.findChild("DefaultPolicy").document);
    return grantsOf(JSON.parse(JSON.stringify(document), onBucket).Statement);
  });
  rmSync(outdir, { recursive: true });
  return grants;
}

const like = (pattern, text) =>
  new RegExp(`^${pattern.split("*").map(RegExp.escape).join(".*")}$`, "s").test(text);

export function allows(grant, need) {
  const prefixFits = grant.prefix === undefined || like(grant.prefix, need.prefix);
  return like(grant.action, need.action) && like(grant.resource, need.resource) && prefixFits;
}
