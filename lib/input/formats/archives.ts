/** Opens zip and gzip, however they nest. Entries stay in memory, and their names are only labels. */
import { InputError, messageOf } from "../../model/errors.ts";
import { memoryFile, type TerrainFile } from "../../terrain/file.ts";
import { terrainAmong } from "../../terrain/names.ts";
import {
  FORMATS,
  folderOf,
  isElevation,
  isInTerrainFolder,
  isLitter,
  isReadable,
  shapefileOf,
} from "../file-names.ts";
import { checkLimit, containable, type Quota } from "../limits.ts";
import type { Log } from "../log.ts";
import type { InputFile } from "../upload.ts";
import { some } from "../user-text.ts";
import { noteInflated, SPARE_BYTES } from "./inflated.ts";
import { startsWith } from "./text.ts";

export function isZip({ bytes }: InputFile): boolean {
  return startsWith(bytes, 0x50, 0x4b) && bytes[2] < 8;
}

export function isWorkbook(entries: { name: string }[]): boolean {
  return entries.some(({ name }) => name === "xl/workbook.xml");
}

export function isShapefile({ bytes }: InputFile): boolean {
  return startsWith(bytes, 0, 0, 0x27, 0x0a);
}

export interface Unpacked extends InputFile {
  /** A shapefile's other files, by their extension in lower case. */
  companions?: Partial<Record<string, InputFile>>;
  /** Why it could not be opened. */
  fault?: InputError;
}

export class Unpacker {
  /** The elevation files that it has come upon. They stay packed. */
  readonly elevation: TerrainFile[] = [];
  readonly #quota: Quota;
  readonly #log: Log;

  constructor(quota: Quota, log: Log) {
    this.#quota = quota;
    this.#log = log;
  }

  /** The files worth reading among these and inside them. Workbooks and KMZ stay whole. */
  async unpack(given: InputFile[], depth = 0): Promise<Unpacked[]> {
    const files = withCompanions(this.#withoutTerrain(given));
    // A file that is given alone is meant, whatever its name.
    const isAlone =
      files.length === 1 && (given.length === 1 || !given.some(({ name }) => isElevation(name)));
    const kept = files.filter(({ name }) => isAlone || isReadable(name));
    this.#passOver(files.filter(({ name }) => !isAlone && !isReadable(name)).map(({ name }) => name));
    const unpacked: Unpacked[][] = [];
    for (const file of kept) {
      const opened = this.#open(file, isAlone, depth + 1);
      unpacked.push(await opened.catch((error) => [{ ...file, fault: containable(error) }]));
    }
    return unpacked.flat();
  }

  /** Sets the elevation files aside. Of what was downloaded with them into a terrain folder, at most the name is kept. */
  #withoutTerrain(files: InputFile[]): InputFile[] {
    const found = files.filter(({ name }) => isElevation(name));
    for (const file of found) this.#setAside(file);
    const isBeside = besideTerrain(found.map(({ name }) => name));
    const isOnDisk = found.some(({ elevation }) => elevation);
    const beside = files.filter(({ name }) => isBeside(name));
    this.elevation.push(
      ...terrainAmong(
        beside.map(({ name, bytes }) => ({ ...memoryFile(name, bytes), path: isOnDisk ? name : undefined })),
      ),
    );
    return files.filter(({ name }) => !isElevation(name) && !isBeside(name));
  }

  #setAside({ name, bytes, elevation }: InputFile): void {
    this.elevation.push(elevation ?? memoryFile(name, bytes));
  }

  #passOver(names: string[]): void {
    const surprising = names.filter((name) => !/(^|\/)README\.md$/i.test(name));
    if (surprising.length > 0)
      this.#log.warn(`Passed over, as not a table, map or instance: ${some(surprising)}.`);
  }

  async #open(file: InputFile, isAlone: boolean, depth: number): Promise<Unpacked[]> {
    if (/\.(dbf|shx|prj|cpg)$/i.test(file.name)) {
      const remedy = "Give its .shp, or a zip of all its files";
      throw new InputError({ file: file.name, problem: "is only a part of a shapefile", remedy });
    }
    if (startsWith(file.bytes, 0x1f, 0x8b)) {
      checkLimit("archiveDepth", depth, file.name);
      const inner = { name: file.name.replace(/\.gz(ip)?$/i, ""), bytes: await this.#gunzip(file) };
      return this.#open(inner, isAlone, depth + 1);
    }
    if (!isZip(file) || /\.(kmz|ods)$/i.test(file.name)) return [file];
    const { listZip, unzip } = await import("./zip.ts");
    const listing = listZip(file);
    if (isWorkbook(listing)) return [file];

    checkLimit("archiveDepth", depth, file.name);
    this.#quota.spend("files", listing.length, file.name);
    const names = listing
      .map(({ name }) => name)
      .filter((name) => !/[/\\]$/.test(name) && !isLitter(tidy(name)));
    if (
      !isAlone &&
      names.some(isElevation) &&
      !names.some((name) => isReadable(name) && !/\.txt$/i.test(name))
    ) {
      this.#setAside(file);
      return [];
    }
    const shapefiles = shapefilesAmong(names);
    const wanted = new Set(
      names.filter((name) => isReadable(name) || isElevation(name) || shapefiles.has(shapefileOf(name))),
    );
    if (wanted.size === 0) {
      const problem = `holds nothing that can be read${names.length > 0 ? `, only ${some(names.map(tidy))}` : ""}`;
      throw new InputError({
        file: file.name,
        problem,
        remedy: `Zip files of ${FORMATS}`,
      });
    }
    // A zip of a folder reads as that folder does. One that is named as a shapefile is that file with its companions.
    const root = commonFolder(names.map(tidy));
    const label = (name: string) =>
      (isAlone || /\.shp$/i.test(file.name) ? folderOf(file.name) : `${file.name}/`) +
      tidy(name).slice(root.length);
    const entries = unzip(file, this.#quota, (name) => wanted.has(name));
    const isBeside = besideTerrain(names.map(label));
    const unread = names
      .filter((name) => !wanted.has(name))
      .map(label)
      .sort();
    this.#passOver(unread.filter((name) => !isBeside(name)));
    return this.unpack(
      [
        ...entries.map(({ name, bytes }) => ({ name: label(name), bytes })),
        ...unread.filter(isBeside).map((name) => ({ name, bytes: new Uint8Array() })),
      ],
      depth,
    );
  }

  async #gunzip({ name, bytes }: InputFile): Promise<Uint8Array> {
    const { createGunzip, gunzipSync } = await import("node:zlib");
    try {
      // A gzip does not say how large it is, so it is first unpacked only to be measured.
      let size = 0;
      for await (const chunk of createGunzip({ chunkSize: 2 ** 20 }).end(bytes)) {
        size += chunk.length;
        checkLimit("bytes", size, name);
      }
      this.#quota.spend("unpackedBytes", size, name);
      return noteInflated(gunzipSync(bytes, { chunkSize: size + SPARE_BYTES }));
    } catch (error) {
      if (error instanceof InputError) throw error;
      const problem = `the archive is damaged or cut short (${messageOf(error)})`;
      throw new InputError({ file: name, problem, remedy: "Compress it again" });
    }
  }
}

/** Tells the other files of a terrain folder, if these names put any elevation file into one. */
function besideTerrain(names: string[]): (name: string) => boolean {
  const hasFolder = names.some((name) => isElevation(name) && isInTerrainFolder(name));
  return (name) => hasFolder && isInTerrainFolder(name) && !isElevation(name);
}

function shapefilesAmong(names: string[]): Set<string | undefined> {
  return new Set(names.map((name) => name.toLowerCase()).filter((name) => name.endsWith(".shp")));
}

/** Copies of the files, in which each shapefile has taken in its companions. */
function withCompanions(files: InputFile[]): Unpacked[] {
  const copies: Unpacked[] = files.map((file) => ({ ...file }));
  const owners = new Map(copies.map((file) => [file.name.toLowerCase(), file]));
  return copies.filter((file) => {
    const owner = owners.get(shapefileOf(file.name) ?? "");
    if (!owner) return true;
    owner.companions = { ...owner.companions, [file.name.slice(-3).toLowerCase()]: file };
    return false;
  });
}

/** With forward slashes, and nothing that would lead out of a folder. */
function tidy(name: string): string {
  const parts = name.slice(-1000).split(/[/\\]/);
  return parts.filter((part) => !/^\.{0,2}$/.test(part)).join("/");
}

function commonFolder(names: string[]): string {
  const top = names[0].slice(0, names[0].indexOf("/") + 1);
  return top && names.every((name) => name.startsWith(top)) ? top : "";
}
