import * as z from "zod/mini";
import { InputError } from "../model/errors.ts";
import { settingsSchema } from "../model/settings.ts";
import { memoryFile } from "../terrain/file.ts";
import { readStrictJson } from "./formats/json.ts";
import { listZip, unzip, zip } from "./formats/zip.ts";
import { Quota } from "./limits.ts";
import type { InputFile, Upload } from "./upload.ts";
import { validate, validateOverrides } from "./validate.ts";

const MANIFEST = "beamplan-upload.json";

/** Entries are numbered, and their names kept here, since two files of an upload may share a name. */
const reference = z.object({ name: z.string(), entry: z.string() });
const manifestSchema = z.object({
  version: z.literal(1),
  files: z.array(reference),
  overrides: settingsSchema,
  settings: z.optional(reference),
  sites: z.optional(reference),
  installed: z.optional(reference),
  defaults: z.array(reference),
  terrain: z.optional(z.array(reference)),
});

/** The whole upload as one file, which reads as the upload does on that terrain. The same upload gives the same bytes. */
export function packUpload(upload: Upload, terrain?: InputFile[]): InputFile {
  const { files, settings, sites, installed, defaults = [] } = upload;
  const overrides = validateOverrides(upload.overrides);
  const hasFlags =
    terrain || settings || sites || installed || defaults.length > 0 || JSON.stringify(overrides) !== "{}";
  if (files.length === 1 && !hasFlags && !files[0].name.includes("/")) return files[0];

  const entries: InputFile[] = [];
  const store = ({ name, bytes }: InputFile) => {
    const entry = `files/${entries.length}`;
    entries.push({ name: entry, bytes });
    return { name, entry };
  };
  const manifest: z.infer<typeof manifestSchema> = {
    version: 1,
    files: files.map(store),
    overrides,
    settings: settings && store(settings),
    sites: sites && store(sites),
    installed: installed && store(installed),
    defaults: defaults.map(store),
    terrain: terrain?.map(store),
  };
  entries.push({ name: MANIFEST, bytes: new TextEncoder().encode(JSON.stringify(manifest)) });
  const stem = files.length === 1 ? files[0].name.replace(/^.*\/|\.[^.]*$/g, "") : "upload";
  return { name: `${stem}.zip`, bytes: zip(entries) };
}

/** The upload that a zip was packed from, or `undefined` for any other zip. */
export function unpackUpload(archive: InputFile): Upload | undefined {
  if (!listZip(archive).some(({ name }) => name === MANIFEST)) return undefined;
  const entries = new Map(unzip(archive, new Quota(), () => true).map(({ name, bytes }) => [name, bytes]));
  const fetch = ({ name, entry }: z.infer<typeof reference>): InputFile => {
    const bytes = entries.get(entry);
    if (bytes) return { name, bytes };
    throw new InputError({ file: archive.name, problem: `${name} is missing`, remedy: "Submit it again" });
  };
  const value = readStrictJson(fetch({ name: MANIFEST, entry: MANIFEST }));
  const manifest = validate(manifestSchema, value, MANIFEST);
  const { files, overrides, settings, sites, installed, defaults, terrain } = manifest;
  return {
    files: files.map(fetch),
    overrides,
    settings: settings && fetch(settings),
    sites: sites && fetch(sites),
    installed: installed && fetch(installed),
    defaults: defaults.map(fetch),
    terrain: terrain?.map(fetch).map(({ name, bytes }) => memoryFile(name, bytes)),
  };
}
