import { InputError } from "../model/errors.ts";
import type { Instance } from "../model/instance.ts";
import type { Settings } from "../model/settings.ts";
import type { InstanceOnTerrain } from "../terrain/survey.ts";
import { type Role, roleOf, SETTINGS_FILE } from "./file-names.ts";
import { isZip, type Unpacked, Unpacker } from "./formats/archives.ts";
import { readContents } from "./formats/contents.ts";
import { jsonContents } from "./formats/instance.ts";
import type { RawTable } from "./formats/raw-table.ts";
import { checkLimit, containable, idAllowance, Quota } from "./limits.ts";
import { Log } from "./log.ts";
import { contentsOf, type ParsedFile, parsedFileOf, tablesOf } from "./parsed-file.ts";
import { settleProjections } from "./projections.ts";
import { SettingsFiles } from "./settings/files.ts";
import { flagLayer, mergeSettings, type SettingsLayer } from "./settings/precedence.ts";
import { assemble } from "./sites/assemble.ts";
import { holdsCatalog, readCatalog } from "./tables/catalog.ts";
import { CLIENTS_FORM } from "./tables/clients.ts";
import { findLayout } from "./tables/layout.ts";
import { type FoundTerrain, findTerrain } from "./terrain/find.ts";
import type { Ground } from "./terrain/heights.ts";
import type { InputFile, TerrainShelf, Upload } from "./upload.ts";
import { COMMAND_LINE } from "./validate.ts";

/** What messages call an instance that is no file. */
const OBJECT = "instance";

/** Given when an input is read to check a plan that was made of it. */
interface Purpose {
  /** The input is read as it was for a plan on terrain, even where that is not given now. */
  wasOnTerrain?: boolean;
  /** Those of the plan. */
  sites?: { id: string }[];
}

export function groundOf(terrain: unknown, { wasOnTerrain }: Purpose = {}): Ground | undefined {
  if (terrain) return "given";
  return wasOnTerrain ? "withheld" : undefined;
}

/** Reads the JSON instance from a plain object, and leaves its terrain unopened. `overrides` beat its settings, as flags do. */
export function readInstanceObject(value: unknown, overrides?: Settings, purpose?: Purpose): Instance {
  const log = new Log();
  const contents = jsonContents({ file: OBJECT, value }, "clients", log);
  const parsed = parsedFileOf(OBJECT, contents, flagLayer(overrides), []);
  // A program may well ask about a few clients who are all far away.
  return assemble([parsed], log, { ground: groundOf(parsed.settings.terrain, purpose), mayBeAstray: true });
}

/** The same, on the terrain that its settings name. */
export async function readObjectOnTerrain(
  value: Settings,
  overrides: Settings,
  shelf: TerrainShelf,
  purpose?: Purpose,
): Promise<InstanceOnTerrain> {
  const instance = readInstanceObject(value, overrides, purpose);
  const layers = [flagLayer(overrides), { file: OBJECT, settings: value }];
  return onTerrain(instance, await findTerrain({ files: [], shelf }, [layers], [], new Log()));
}

/**
 * Reads an upload. A bad row is rejected, and a bad site, or a bad file of clients among others, becomes an
 * invalid site. An `InputError` means that nothing could be planned, or that settings or sites are in doubt.
 */
export async function readUpload(upload: Upload, purpose?: Purpose): Promise<InstanceOnTerrain> {
  const log = new Log();
  const { files, terrain } = await parseUpload(upload, log);
  const allowance = upload.mostIdBytes === undefined ? undefined : idAllowance(upload.mostIdBytes);
  for (const file of files) file.idAllowance = allowance;
  const circumstances = {
    ground: groundOf(terrain, purpose),
    mayBeAstray: purpose !== undefined,
    planned: purpose?.sites,
  };
  return onTerrain(assemble(files, log, circumstances), terrain);
}

/** The readers of elevation files load only for an upload that has some. */
async function onTerrain(instance: Instance, found: FoundTerrain | undefined): Promise<InstanceOnTerrain> {
  return found ? (await import("./terrain/stand.ts")).standOn(instance, found) : instance;
}

/** Each file of an upload as its format gives it, with its settings, and the elevation files to plan on. */
export async function parseUpload(
  given: Upload,
  log: Log,
): Promise<{ files: ParsedFile[]; terrain?: FoundTerrain }> {
  const upload = await unwrap(given, 1);
  const reader = new UploadReader(upload, log);
  const files = await reader.read();
  const layers = files.map((file) => file.layers);
  return { files, terrain: await findTerrain(upload, layers, reader.unpacker.elevation, log) };
}

/** Opens what `packUpload` made. What is said outside the pack beats what is said in it. */
async function unwrap(outer: Upload, depth: number): Promise<Upload> {
  const [file, ...others] = outer.files;
  if (!file || others.length > 0 || !isZip(file)) return outer;
  checkLimit("bytes", file.bytes.length, file.name);
  const inner = (await import("./upload-zip.ts")).unpackUpload(file);
  if (!inner) return outer;
  checkLimit("archiveDepth", depth, file.name);
  const merged = {
    files: inner.files,
    overrides: mergeSettings([flagLayer(outer.overrides), flagLayer(inner.overrides)]),
    settings: outer.settings ?? inner.settings,
    sites: outer.sites ?? inner.sites,
    installed: outer.installed ?? inner.installed,
    defaults: [...(inner.defaults ?? []), ...(outer.defaults ?? [])],
    terrain: outer.terrain ?? inner.terrain,
    shelf: outer.shelf,
  };
  return unwrap(merged, depth + 1);
}

class UploadReader {
  readonly unpacker: Unpacker;
  readonly #log: Log;
  readonly #upload: Upload;
  readonly #quota = new Quota();
  readonly #flags: SettingsLayer;
  readonly #settingsFiles: SettingsFiles;

  constructor(upload: Upload, log: Log) {
    this.#log = log;
    this.unpacker = new Unpacker(this.#quota, log);
    const { files, overrides, settings, sites, installed, defaults = [] } = upload;
    for (const file of [...files, settings, sites, installed, ...defaults]) {
      if (file) this.#quota.spend("bytes", file.bytes.length, file.name);
    }
    this.#upload = upload;
    this.#flags = flagLayer(overrides);
    this.#settingsFiles = new SettingsFiles(this.#flags, this.#quota, log);

    if (sites && this.#flags.settings.site) {
      throw new InputError({
        file: COMMAND_LINE,
        problem: "--site and --sites are both given",
        remedy: "Keep one",
      });
    }
  }

  async read(): Promise<ParsedFile[]> {
    const { files, sites, installed } = this.#upload;
    await this.#settingsFiles.addGiven(this.#upload);
    const data = await this.#settingsFiles.takeFrom(await this.unpacker.unpack(files));
    if (data.length === 0) {
      const remedy = "Add a table, map or instance";
      throw new InputError({ file: files[0]?.name ?? "the upload", problem: "holds no clients", remedy });
    }
    // With no other file to hold the clients, even one named sites.csv is meant as them.
    const roles = data.map(({ name }) => roleOf(name));
    if (!roles.includes("clients")) roles[Math.max(0, roles.indexOf("sites"))] = "clients";

    const parsedFiles = await this.#readFlagged(sites, "sites");
    for (const [index, file] of data.entries()) {
      const parsedFile = await this.#readFound(file, roles[index]);
      const reason = data.length > 1 && whyNotInput(parsedFile);
      if (reason) this.#log.warn(`${file.name}: passed over, since ${reason}.`);
      else parsedFiles.push(parsedFile);
      this.#yieldToFlags(parsedFile);
    }
    return [...parsedFiles, ...(await this.#readFlagged(installed, "installed"))];
  }

  async #readFlagged(given: InputFile | undefined, role: Role): Promise<ParsedFile[]> {
    const parsedFiles: ParsedFile[] = [];
    for (const file of await this.unpacker.unpack(given ? [given] : [])) {
      const parsedFile = await this.#readFile(file, role);
      if (parsedFile.tables[role].length === 0 && (role === "installed" || parsedFile.drafts.length === 0)) {
        throw new InputError({
          file: file.name,
          problem: `has no "${role}"`,
          remedy: `Give --${role} a table of them`,
        });
      }
      parsedFiles.push({ ...parsedFile, isSitesFlag: role === "sites" });
    }
    return parsedFiles;
  }

  async #readFound(file: Unpacked, role: Role): Promise<ParsedFile> {
    try {
      return await this.#readFile(file, role);
    } catch (error) {
      if (role !== "clients") throw error;
      return { ...parsedFileOf(file.name, contentsOf(), this.#flags, []), fault: containable(error) };
    }
  }

  #yieldToFlags({ tables }: ParsedFile): void {
    const { sites = this.#flags.settings.site, installed } = this.#upload;
    for (const role of ["sites", "installed"] as const) {
      for (const { file, source } of { sites, installed }[role] ? tables[role].splice(0) : []) {
        // A sheet is named in `file`, but a map's folder is not.
        const name = source.part && !file.includes("#") ? `${file}, ${source.part}` : file;
        this.#log.warn(`${name}: passed over, since a flag takes its place.`);
      }
    }
  }

  async #readFile(file: Unpacked, role: Role): Promise<ParsedFile> {
    if (file.fault) throw file.fault;
    const layers = this.#settingsFiles.layersFor(file.name);
    const settings = this.#settingsFiles.settingsFor(file.name);
    const { catalog, ...contents } = await readContents(file, {
      role,
      encoding: settings.encoding,
      hasMasts: Boolean(this.#upload.sites ?? settings.site),
      quota: this.#quota,
      log: this.#log,
      holdsClients: (table) => holdsClients(table, settings),
      holdsCatalog: (table) => holdsCatalog(table, settings),
    });
    // What was unpacked may be a gigabyte, and only a table that is read in place needs it any longer.
    Object.assign(file, { bytes: new Uint8Array(), companions: undefined });
    if (catalog && this.#settingsFiles.isNeeded(catalog.file, layers)) {
      contents.layer = readCatalog(catalog, settings, this.#log);
    }
    const parsedFile = parsedFileOf(file.name, contents, this.#flags, layers);
    await settleProjections(parsedFile, this.#flags.settings.crs, this.#log);
    return parsedFile;
  }
}

/** Folders hold notes and spare settings too, which must not fail the run. */
function whyNotInput(parsedFile: ParsedFile): string | undefined {
  const { file, fault, tables, settings, drafts } = parsedFile;
  if (/\.txt$/i.test(file) && (fault || !tables.clients.every((table) => holdsClients(table, settings)))) {
    return "it has no columns for positions";
  }
  const isEmpty = !fault && drafts.length === 0 && tablesOf(parsedFile).length === 0;
  return isEmpty ? `it has no sites or clients. Settings are read from ${SETTINGS_FILE}` : undefined;
}

function holdsClients(table: RawTable, { columns }: Settings): boolean {
  return findLayout(table, CLIENTS_FORM, columns) !== undefined;
}
