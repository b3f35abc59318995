import type { Database, SqlValue } from "sql.js";
import loadSqlite from "sql.js/dist/sql-wasm-inline.js";
import { InputError, messageOf } from "../../../model/errors.ts";
import type { Log } from "../../log.ts";
import type { InputFile } from "../../upload.ts";
import { quote } from "../../user-text.ts";
import type { Part } from "../parts.ts";
import type { Fields } from "../records.ts";
import { asBuffer } from "../text.ts";
import { Features } from "./features.ts";
import { readGeometry } from "./wkb.ts";

/** QGIS keeps its styles in a table of attributes. */
const LAYERS = `
  SELECT c.table_name, m.type, g.column_name, s.organization, s.organization_coordsys_id, s.definition
  FROM gpkg_contents c
  JOIN sqlite_master m ON m.name = c.table_name COLLATE NOCASE
  LEFT JOIN gpkg_geometry_columns g USING (table_name)
  LEFT JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id
  WHERE c.data_type IN ('features', 'attributes') AND c.table_name <> 'layer_styles'
  ORDER BY c.rowid`;
/** A view is a program, which need never end, so none is run. */
const OWN_VIEWS = "SELECT 1 FROM sqlite_master WHERE type = 'view' AND name LIKE 'gpkg!_%' ESCAPE '!'";

/** Its layers. With more than one, each is named as `map.gpkg#layer`. */
export async function readGeoPackage(file: InputFile, log: Log): Promise<Part[]> {
  const { Database } = await loadSqlite();
  // Given a Buffer, SQLite reads it where it lies.
  const database = new Database(asBuffer(file.bytes));
  try {
    const listed = database.exec(OWN_VIEWS).length > 0 ? [] : (database.exec(LAYERS)[0]?.values ?? []);
    const layers = listed.flatMap(([title, type, geometry, ...system]) => {
      const name = listed.length > 1 ? `${file.name}#${title}` : file.name;
      if (type === "view") log.warn(`${name}: passed over, since it is a view. Export it as a layer.`);
      if (type !== "table") return [];
      const features = readLayer(database, name, String(title), String(geometry));
      return features.size > 0 ? [{ title: String(title), features, crs: crsOf(system) }] : [];
    });
    const hasPoints = layers.some(({ features }) => features.has("point"));
    return layers.map(({ title, features, crs }) => {
      const source = { format: "GeoPackage", part: `layer ${quote(title)}` };
      const isDrawing = hasPoints && !features.has("point") && features.has("plot", "region", "line");
      return {
        title,
        unfit: isDrawing ? "it has no points, as other layers do" : undefined,
        table: (role) => features.table({ role, source, frame: { crs }, log }),
      };
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    const problem = `is not a whole GeoPackage (${messageOf(error)})`;
    throw new InputError({
      file: file.name,
      problem,
      remedy: "Export the layers again, and close the program first",
    });
  } finally {
    database.close();
  }
}

function crsOf([organization, code, definition]: SqlValue[]): string | undefined {
  if (typeof definition === "string" && /^\s*(?!LOCAL_CS|ENGCRS|GEOGCS\["Undefined)\w+\[/i.test(definition)) {
    return definition;
  }
  return /^(epsg|esri)$/i.test(String(organization)) ? `${organization}:${code}` : undefined;
}

function readLayer(database: Database, name: string, table: string, geometry: string): Features {
  const features = new Features(name, (row) => `feature ${row}`);
  const statement = database.prepare(`SELECT * FROM "${table.replaceAll('"', '""')}"`);
  const columns = statement.getColumnNames();
  const geometryAt = columns.findIndex((column) => column.toLowerCase() === geometry.toLowerCase());
  while (statement.step()) {
    const cells = statement.get();
    const fields: Fields = {};
    for (const [index, cell] of cells.entries())
      if (!(cell instanceof Uint8Array)) fields[columns[index]] = cell;
    features.add(readGeometry(cells[geometryAt], name), fields);
  }
  return features;
}
