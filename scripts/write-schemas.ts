/** Writes schemas/ from the zod schemas that the code itself reads with. */
import { writeFileSync } from "node:fs";
import * as z from "zod/mini";
import { instanceSchema } from "../lib/model/instance-schema.ts";
import { resultSchema } from "../lib/model/result-schema.ts";
import { settingsSchema } from "../lib/model/settings.ts";

export const SCHEMA_FOLDER = new URL("../schemas/", import.meta.url);

/** The text of each published schema, by its file's name. */
export function renderSchemas(): [name: string, text: string][] {
  const schemas = { instance: instanceSchema(), settings: settingsSchema, result: resultSchema };
  return Object.entries(schemas).map(([name, schema]) => {
    const { $schema, ...body } = z.toJSONSchema(schema, { target: "draft-7", io: "input" });
    const document = { $schema, title: `beamplan ${name}`, ...body };
    return [`${name}.schema.json`, `${JSON.stringify(document, null, 2)}\n`];
  });
}

if (process.argv[1] === import.meta.filename) {
  for (const [name, text] of renderSchemas()) writeFileSync(new URL(name, SCHEMA_FOLDER), text);
}
