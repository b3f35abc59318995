/** A list of towers may have a `range` or a `width` of its own, which means something else. */
import { flag, quote } from "../user-text.ts";
import type { SettingsLayer } from "./precedence.ts";

function valueIn({ settings }: SettingsLayer, name: string): unknown {
  return ({ ...settings, ...settings.antenna } as Record<string, unknown>)[name];
}

/** A warning for each column of a site's row that takes the place of another value in the settings. */
export function overriddenByColumns(layers: SettingsLayer[]): string[] {
  const row = layers.find(({ headers }) => headers);
  return Object.entries(row?.headers ?? {}).flatMap(([name, header]) => {
    const isOfLaw = name in (row?.settings.antenna ?? {});
    const [first, second] = layers.filter(
      (layer) => valueIn(layer, name) !== undefined || (isOfLaw && layer.settings.antenna?.catalog),
    );
    if (first !== row || !second || valueIn(first, name) === valueIn(second, name)) return [];
    const value = valueIn(second, name);
    const replaced = value === undefined ? "the catalog" : `the ${name} of ${value}`;
    const [ignore, confirm] = ["", header].map((named) => flag("--site-column", `${name}=${named}`));
    return `${first.file}: the column ${quote(header)} takes the place of ${replaced} in ${second.file}. Give ${ignore} to pass it over, or ${confirm} if that is meant.`;
  });
}
