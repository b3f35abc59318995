/** The settings files of an upload: `--settings`, those of its folders, and the bucket's. */
import { type Settings, settingsSchema } from "../../model/settings.ts";
import {
  baseOf,
  folderOf,
  foldersOf,
  isCatalogName,
  SETTINGS_FILE,
  withoutExtension,
} from "../file-names.ts";
import type { Unpacked } from "../formats/archives.ts";
import { headOf, isJson, readParts } from "../formats/contents.ts";
import { csvTable } from "../formats/csv.ts";
import { jsonContents } from "../formats/instance.ts";
import { arrayOf, firstItemOf, forSchema, isList, isObject, readJson } from "../formats/json.ts";
import type { RawTable } from "../formats/raw-table.ts";
import { openText, type Text } from "../formats/text.ts";
import { containable, Quota } from "../limits.ts";
import { emptyFile, Log } from "../log.ts";
import { holdsCatalog, readCatalog } from "../tables/catalog.ts";
import type { InputFile, Upload } from "../upload.ts";
import { formatPath, type Path, validate } from "../validate.ts";
import { checked, mergeSettings, type SettingsLayer } from "./precedence.ts";

export class SettingsFiles {
  readonly #flags: SettingsLayer;
  readonly #quota: Quota;
  readonly #log: Log;
  readonly #given: SettingsLayer[] = [];
  readonly #byFolder = new Map<string, SettingsLayer[]>();
  readonly #defaults: SettingsLayer[] = [];

  constructor(flags: SettingsLayer, quota: Quota, log: Log) {
    this.#flags = flags;
    this.#quota = quota;
    this.#log = log;
  }

  /** Those that speak for a file, the one with the most say first. */
  layersFor(name: string): SettingsLayer[] {
    const folders = foldersOf(name).flatMap((folder) => this.#byFolder.get(folder) ?? []);
    return [...this.#given, ...folders, ...this.#defaults];
  }

  settingsFor(name: string): Settings {
    return mergeSettings([this.#flags, ...this.layersFor(name)]);
  }

  async addGiven({ settings, defaults = [] }: Upload): Promise<void> {
    for (const file of defaults) this.#defaults.push({ ...(await this.#read(file)), isDefault: true });
    if (settings) this.#given.push(await this.#read(settings));
  }

  /** Takes the settings and catalogs from among an upload's files, and returns the rest. A lone file is never one. */
  async takeFrom(files: Unpacked[]): Promise<Unpacked[]> {
    if (files.length === 1) return files;
    const taken = new Set(files.filter(({ name }) => baseOf(name).toLowerCase() === SETTINGS_FILE));
    for (const file of taken) this.#addToFolder(file, await this.#read(file));
    for (const file of files.filter(({ name }) => isCatalogName(withoutExtension(baseOf(name))))) {
      if (!(await this.#isCatalog(file))) continue;
      taken.add(file);
      const layer = await this.#read(file);
      const rival = [...this.#given, ...(this.#byFolder.get(folderOf(file.name)) ?? [])];
      if (this.isNeeded(layer.file, rival)) this.#addToFolder(file, layer);
    }
    return files.filter((file) => !taken.has(file));
  }

  /** A catalog that only its name marks as one yields to a settings file that sets an antenna, and says so. */
  isNeeded(catalog: string, layers: SettingsLayer[]): boolean {
    const rival = layers.find(({ settings, isDefault }) => settings.antenna && !isDefault);
    if (rival) this.#log.warn(`${catalog}: passed over, since ${rival.file} sets the antenna.`);
    return !rival;
  }

  #addToFolder({ name }: InputFile, layer: SettingsLayer): void {
    const folder = folderOf(name);
    this.#byFolder.set(folder, [...(this.#byFolder.get(folder) ?? []), { ...layer, folder }]);
  }

  /** An `antennas.csv` may as well list clients. A trial, so it spends and says nothing. */
  async #isCatalog(file: Unpacked): Promise<boolean> {
    try {
      const content = await this.#open(file, new Quota(), new Log());
      if ("size" in content) return holdsCatalog(content, this.settingsFor(file.name));
      const first = await readJson(file.name, content, firstItemOf);
      return (
        isObject(first) && "width" in first && !["azimuth", "lat", "clients"].some((name) => name in first)
      );
    } catch (error) {
      containable(error);
      return false;
    }
  }

  async #read(file: InputFile): Promise<SettingsLayer> {
    const content = await this.#open(file, this.#quota, this.#log);
    if ("size" in content) return readCatalog(content, this.settingsFor(file.name), this.#log);
    return checked({ settings: await readSettings(file.name, content), file: file.name });
  }

  /** A table, or the text of JSON. */
  async #open(file: InputFile, quota: Quota, log: Log): Promise<RawTable | Text> {
    const parts = await readParts(file, { quota, log });
    if (parts) {
      const part =
        parts.find(({ title }) => isCatalogName(title)) ??
        parts.find(
          (other) => !other.unfit && holdsCatalog(other.table("clients"), this.settingsFor(file.name)),
        ) ??
        parts[0];
      if (!part) throw emptyFile(file.name);
      for (const warning of part.warnings ?? []) log.warn(warning);
      return part.table("clients");
    }
    // A settings file that names an encoding is most likely in it.
    const own = /"encoding"\s*:\s*"([\w-]+)"/.exec(headOf(openText(file)))?.[1];
    const encoding = this.#flags.settings.encoding ?? own ?? this.settingsFor(file.name).encoding;
    const text = openText(file, { encoding, warn: (message) => log.warn(message) });
    const head = headOf(text);
    if (!isJson(file.name, head) && !/^\/[/*]/.test(head)) return csvTable(file.name, text);
    // A list of models with names of its own is a table like any other.
    const isMapped =
      head[0] === "[" && Object.keys(this.settingsFor(file.name).catalogColumns ?? {}).length > 0;
    const tableOf = (value: unknown) =>
      jsonContents({ file: file.name, value }, "clients", log).tables.clients[0];
    return (isMapped && (await readJson(file.name, text, tableOf))) || text;
  }
}

/** A bare list of models is a catalog. */
function readSettings(file: string, text: Text): Promise<Settings> {
  return readJson(file, text, (value) => {
    if (!isList(value)) return validate(settingsSchema, forSchema(value), file);
    const catalog = arrayOf(value).map(forSchema);
    return validate(settingsSchema, { antenna: { catalog } }, file, (path: Path) =>
      formatPath(path.slice(2)),
    );
  });
}
