/** S3 and SQS on loopback. */
import { buildApp } from "fauxqs";
import { loopback } from "./loopback.ts";

export type Server = ReturnType<typeof buildApp>;

const MAX_PUT_BYTES = 2 ** 31 - 1;

/** `configure` may add hooks, to watch requests or to make them fail. Returns the endpoint too. */
export async function serve(port = 0, configure?: (server: Server) => void): Promise<[Server, string]> {
  const server = buildApp({ logger: false });
  // The server's own parser stops at 11 MiB. A pattern is tried before its catch-all, and after its exact types.
  server.addContentTypeParser(/^./, { parseAs: "buffer", bodyLimit: MAX_PUT_BYTES }, (_request, body, done) =>
    done(null, body),
  );
  configure?.(server);
  return [server, loopback(await server.listen({ port, host: "127.0.0.1" }))];
}
