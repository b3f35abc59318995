/**
 * One process at a time for a folder. The lock is a local socket that is named after the folder, and takes no data. The
 * system frees it when its holder ends in any way, so unlike a lock file it needs no guess at who is still alive.
 */
import { createHash } from "node:crypto";
import { once } from "node:events";
import { realpathSync, rmSync } from "node:fs";
import { connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";

const held = new Set<string>();

/** Whether this process has the lock, which it then keeps until it ends. */
export async function lockFolder(folder: string, platform: string = process.platform): Promise<boolean> {
  const name = `beamplan-${createHash("sha256").update(realpathSync.native(folder)).digest("hex").slice(0, 24)}`;
  if (held.has(name)) return true;
  const prefix = { linux: "\0", win32: "\\\\.\\pipe\\" }[platform];
  const isOurs = prefix ? await listenAt(prefix + name) : await listenAtFile(join(tmpdir(), name));
  if (isOurs) held.add(name);
  return isOurs;
}

/** Where a sandbox allows no sockets, the work goes on without a lock. */
function listenAt(path: string): Promise<boolean> {
  const server = createServer((socket) => socket.destroy());
  return once(server.listen(path).unref(), "listening").then(
    () => true,
    ({ code }) => code !== "EADDRINUSE",
  );
}

/** Other systems keep a socket as a file, which outlives a holder that is killed. Nobody answers there then. */
async function listenAtFile(path: string): Promise<boolean> {
  if (await listenAt(path)) return true;
  const socket = connect(path);
  const isAnswered = await once(socket, "connect").then(
    () => true,
    () => false,
  );
  socket.destroy();
  if (isAnswered) return false;
  rmSync(path, { force: true });
  return listenAt(path);
}
