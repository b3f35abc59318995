/** An SDK client with no endpoint talks to AWS, so everything local passes its endpoint through this first. */
export function loopback(endpoint: string | undefined): string {
  const host = endpoint && URL.canParse(endpoint) ? new URL(endpoint).hostname : undefined;
  if (endpoint && host === "127.0.0.1") return endpoint;
  throw new Error(`The endpoint must be on 127.0.0.1, but is ${JSON.stringify(endpoint ?? "")}`);
}
