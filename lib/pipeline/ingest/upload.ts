/** What a run reads from the bucket: its upload, and what the bucket adds to every upload. */
import { checkLimit } from "../../input/limits.ts";
import type { Upload } from "../../input/upload.ts";
import { InputError } from "../../model/errors.ts";
import { SOLVER_VERSION } from "../../planning/road.ts";
import type { TerrainFile } from "../../terrain/file.ts";
import { digest, fileName, keys } from "../keys.ts";
import type { Ticket } from "../messages.ts";
import type { Context, Store } from "../ports.ts";
import { bucketTerrain, shelfOf } from "../solve/terrain.ts";
import { agreeOn } from "../stored/records.ts";
import { mostIdBytes } from "./memory.ts";

interface FetchedUpload extends Upload {
  /** The elevation files on its shelf. */
  shelved: TerrainFile[];
}

export async function fetchUpload(context: Context, ticket: Ticket): Promise<FetchedUpload> {
  const { store, terrain, memoryMb } = context;
  const bytes = await snapshot(store, ticket);
  const settings = await store.get(keys.settings);
  const shelved = await bucketTerrain(store);
  return {
    files: [{ name: fileName(ticket.source.key), bytes }],
    defaults: settings ? [{ name: keys.settings, bytes: settings.bytes }] : [],
    terrain,
    shelf: shelfOf(shelved),
    shelved,
    mostIdBytes: memoryMb && mostIdBytes(memoryMb),
  };
}

/** Of all that a run's reports depend on, but for the previous plan. `build` tells one deployed code from another. */
export function inputsDigest({ files, defaults = [], shelved }: FetchedUpload, build = ""): string {
  const parts = [...files, ...defaults].flatMap(({ name, bytes }) => [name, bytes]);
  const versions = shelved.flatMap(({ name, version = "" }) => [name, version]);
  return digest([`${SOLVER_VERSION} ${build}`, ...parts, ...versions]);
}

/** The upload as it first was, whatever has happened to its key since. */
async function snapshot(store: Store, { run, source }: Ticket): Promise<Uint8Array> {
  checkLimit("bytes", source.size, fileName(source.key));
  const kept = await store.get(keys.snapshot(run));
  if (kept) return kept.bytes;
  const upload = await store.get(source.key, source.etag);
  if (upload) return agreeOn(store, keys.snapshot(run), { chunks: [upload.bytes] });
  throw new InputError({
    file: source.key,
    problem: "it was replaced or deleted before it could be read",
    remedy: "A replacement gets a run of its own; otherwise upload the file again",
  });
}
