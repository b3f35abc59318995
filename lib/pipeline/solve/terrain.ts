/** A run's terrain. Ingest pins each file at one version, and tasks read those versions by byte range. */
import { posix } from "node:path";
import pMap from "p-map";
import { under } from "../../input/terrain/find.ts";
import type { TerrainShelf } from "../../input/upload.ts";
import type { Ground } from "../../planning/pieces.ts";
import { TerrainChanged } from "../../terrain/faults.ts";
import type { TerrainFile } from "../../terrain/file.ts";
import type { Grid } from "../../terrain/grid.ts";
import { terrainAmong } from "../../terrain/names.ts";
import { openTerrain, type Terrain } from "../../terrain/terrain.ts";
import { digest, keys, PREFIX } from "../keys.ts";
import type { Context, ListedObject, Store } from "../ports.ts";
import { missing } from "../stored/records.ts";
import { readHeader, readShare, type Share, writeShare } from "../stored/share.ts";

type Pin = Omit<TerrainFile, "read" | "readEach" | "spool">;

interface PinnedTerrain {
  files: Pin[];
  /** So that a task opens only the files that its own paths cross. */
  grids: Grid[];
}

function storedFile(store: Store, pin: Pin): TerrainFile {
  const read = async (start: number, length: number): Promise<Uint8Array> => {
    const bytes = await store.getRange(pin.key as string, pin.version as string, start, length);
    if (!bytes) throw new TerrainChanged(pin);
    return bytes;
  };
  return { ...pin, read, spool: store.spool };
}

const pinOf = ({ key, size, etag }: ListedObject, name = key): Pin => ({ name, size, key, version: etag });

/** The elevation files under `terrain/`, as they are now. */
export async function bucketTerrain(store: Store): Promise<TerrainFile[]> {
  const listed = (await store.list(PREFIX.terrain)).sort((a, b) => (a.key < b.key ? -1 : 1));
  return terrainAmong(listed.map((object) => storedFile(store, pinOf(object))));
}

/** A setting names them by their keys. */
export function shelfOf(files: TerrainFile[]): TerrainShelf {
  return {
    find: async (path) => under(files, posix.normalize(path).replace(/^\.\.\//, "")),
    usual: async () => files,
  };
}

/** Gives the name of the share that holds the pins, and a `version` that changes when any height may have. */
export async function pinTerrain(
  store: Store,
  run: string,
  { files, grids }: Terrain,
): Promise<{ share: string; version: string }> {
  const pinned = await pMap(files, (file) => pinFile(store, run, file), { concurrency: 16 });
  return {
    share: await writeShare<PinnedTerrain>(store, run, { files: pinned.map(({ pin }) => pin), grids }),
    version: digest(pinned.flatMap(({ pin, content }) => [pin.name, content])),
  };
}

/** A file that came inside the upload is stored by itself, under its content's digest. */
async function pinFile(
  store: Store,
  run: string,
  { read, readEach, spool, ...pin }: TerrainFile,
): Promise<{ pin: Pin; content: string }> {
  if (pin.version) return { pin, content: pin.version };
  const chunks = [await read(0, pin.size)];
  const content = digest(chunks);
  const key = keys.share(run, content);
  // A twin that wrote it again could change its ETag.
  await store.putIf(key, { chunks });
  const [stored = missing(key)] = await store.list(key);
  return { pin: pinOf(stored, pin.name), content };
}

/** `pins` is the name that `pinTerrain` gave, if the run has terrain. */
export async function terrainOf(
  { store, terrain: outside }: Context,
  run: string,
  pins?: string,
): Promise<Terrain | undefined> {
  if (!pins) return undefined;
  const { files, grids } = await readHeader<PinnedTerrain>(store, run, pins);
  return openTerrain(outside ?? files.map((pin) => storedFile(store, pin)), grids);
}

/** A share, and the ground that its sites stand on. */
export async function openShare(
  context: Context,
  run: string,
  name: string,
): Promise<{ share: Share; ground: Ground }> {
  const share = await readShare(context.store, run, name);
  return {
    share,
    ground: { terrain: await terrainOf(context, run, share.pins), siteCount: share.totals.sites },
  };
}
