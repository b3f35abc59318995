/** Nothing local enforces IAM, so the server's requests are put in IAM's terms and held against the template. */

/** The permissions that a request needs: `{ action, resource, prefix }`. */
export function needsOf({ method, url, headers, body }) {
  const target = headers["x-amz-target"];
  if (target) {
    const action = target.replace("AmazonSQS.", "sqs:").replace(/Batch$/, "");
    return [{ action, resource: `arn:aws:sqs:us-east-1:${body.QueueUrl.split("/").slice(-2).join(":")}` }];
  }
  const { pathname, searchParams } = new URL(url, "http://127.0.0.1");
  const resource = `arn:aws:s3:::${decodeURIComponent(pathname).replace(/^\/|\/$/g, "")}`;
  if (searchParams.has("list-type"))
    return [{ action: "s3:ListBucket", resource, prefix: searchParams.get("prefix") }];
  const operation = searchParams.get("x-id") ?? `unknown ${method}`;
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

const like = (pattern, text) =>
  new RegExp(`^${pattern.split("*").map(RegExp.escape).join(".*")}$`, "s").test(text);

export function allows(grant, need) {
  const prefixFits = grant.prefix === undefined || like(grant.prefix, need.prefix);
  return like(grant.action, need.action) && like(grant.resource, need.resource) && prefixFits;
}
