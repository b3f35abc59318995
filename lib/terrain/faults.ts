/** What can be wrong with an elevation file. */
import { InputError, messageOf } from "../model/errors.ts";

interface Named {
  name: string;
}

/** A sound file that gives no heights here. Among others that do, it is passed over. */
export class Unusable extends InputError {
  constructor({ name }: Named, problem: string, remedy: string) {
    super({ file: name, problem, remedy });
  }
}

export class TerrainChanged extends InputError {
  constructor({ name }: Named) {
    const problem =
      "the elevation file was replaced or deleted while it was in use, and a plan stands on one version of it";
    super({ file: name, problem, remedy: "Start a new run" });
  }
}

export function damaged({ name }: Named, detail: string): InputError {
  return new InputError({
    file: name,
    problem: `the elevation file is damaged or cut short (${detail})`,
    remedy: "Download or export it again",
  });
}

/** Carries a failure to fetch bytes through a parser, since it says nothing of the file. */
export class Unread extends Error {}

/** Runs a parser or decoder, whose own errors name no file. */
export async function parsing<Value>(file: Named, action: () => Promise<Value>): Promise<Value> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof Unread) throw error.cause;
    throw error instanceof InputError ? error : damaged(file, messageOf(error));
  }
}

/**
 * Without `-novshift`, GDAL turns feet into metres and still calls them feet. Without a nodata value, the corners
 * that a new projection adds would be ground at 0 m.
 */
const WARP = "gdalwarp -novshift -ot Float32 -dstnodata -9999";

/** The remedies that rewrite a file. */
export const REMEDIES = {
  convert: `Convert it with \`${WARP} -of COG IN OUT.tif\``,
  reproject: `Reproject it with \`${WARP} -r bilinear -t_srs EPSG:4326 -of COG IN OUT.tif\``,
  shiftDatum: `If that matters, reproject it with \`${WARP} -r bilinear -s_srs EPSG:CODE -t_srs EPSG:4326 IN OUT.tif\`, given the code of its coordinates`,
  assign: "Give it the EPSG code of its coordinates with `gdal_translate -a_srs EPSG:CODE IN OUT.tif`",
};
