/** Writes a folder that plans as it is, by copying the starter example that the package carries. */
import { constants } from "node:fs";
import { copyFile, lstat, mkdir, readdir } from "node:fs/promises";
import { join } from "node:path";
import { flag } from "../input/user-text.ts";
import { InputError, messageOf } from "../model/errors.ts";
import { printable } from "./terminal.ts";

const STARTER = new URL("examples/starter/", import.meta.resolve("beamplan/package.json"));

export async function runInit(folder: string): Promise<void> {
  const names = (await readdir(STARTER)).sort();
  const remedy = "Give another folder, as in: beamplan init my-other-network";
  const present = await Promise.all(names.map((name) => lstat(join(folder, name)).catch(() => undefined)));
  const taken = names.filter((_, index) => present[index]);
  if (taken.length > 0)
    throw new InputError({
      file: folder,
      problem: `already has ${taken.join(", ")}, so nothing was written`,
      remedy,
    });
  try {
    await mkdir(folder, { recursive: true });
    for (const name of names)
      await copyFile(new URL(name, STARTER), join(folder, name), constants.COPYFILE_EXCL);
  } catch (error) {
    throw new InputError({ file: folder, problem: `cannot be written (${messageOf(error)})`, remedy });
  }
  console.log(`Wrote a small synthetic network to ${printable(folder)}:

  masts.csv      where the masts are
  clients.csv    where the clients are
  beamplan.json  the settings, with a catalog of typical antennas
  README.md      how to make them your own, and how the ranges were worked out

Plan it, and then open plan/report.html:

  beamplan ${printable(flag("solve", folder))} --out plan`);
}
