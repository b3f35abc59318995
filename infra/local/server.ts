/** S3 and SQS on loopback. */
import { Hash } from "node:crypto";
import { Readable } from "node:stream";
import { buildApp } from "fauxqs";
import { loopback } from "./loopback.ts";

export type Server = ReturnType<typeof buildApp>;

/** As on S3. */
const MAX_PUT_BYTES = 5 * 2 ** 30;
/** Node hashes and sends less than 2 GiB at once, and the server does each to a whole object. */
const MOST_AT_ONCE = 2 ** 30;

const isHuge = (data: unknown): data is Buffer => Buffer.isBuffer(data) && data.length > MOST_AT_ONCE;

function* piecesOf(bytes: Buffer): Generator<Buffer> {
  for (let start = 0; start < bytes.length; start += MOST_AT_ONCE)
    yield bytes.subarray(start, start + MOST_AT_ONCE);
}

const { update } = Hash.prototype;
Hash.prototype.update = function (this: Hash, ...args: unknown[]): Hash {
  if (!isHuge(args[0])) return Reflect.apply(update, this, args);
  for (const piece of piecesOf(args[0])) this.update(piece);
  return this;
};

/** `configure` may add hooks, to watch requests or to make them fail. Returns the endpoint too. */
export async function serve(port = 0, configure?: (server: Server) => void): Promise<[Server, string]> {
  const server = buildApp({ logger: false });
  // The server's own parser stops at 11 MiB. A pattern is tried before its catch-all, and after its exact types.
  server.addContentTypeParser(/^./, { parseAs: "buffer", bodyLimit: MAX_PUT_BYTES }, (_request, body, done) =>
    done(null, body),
  );
  server.addHook("onSend", (_request, _reply, body, done) =>
    done(null, isHuge(body) ? Readable.from(piecesOf(body)) : body),
  );
  configure?.(server);
  return [server, loopback(await server.listen({ port, host: "127.0.0.1" }))];
}
