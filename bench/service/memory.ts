/** The largest uploads through the local stack, which kills a function that passes its memory. */

import { keys, PREFIX } from "../../lib/pipeline/keys.ts";
import { LARGEST_INPUTS, LARGEST_RESULTS, SETTINGS } from "../largest-inputs.ts";
import { section } from "../measure.ts";
import { byStage, withService } from "./stack.ts";

const UPLOADS = { ...LARGEST_INPUTS, ...LARGEST_RESULTS };

const antenna = { ...SETTINGS.antenna, minWidth: 5 };
/** By upload, the settings of the nights after the first. */
const LATER_NIGHTS: Record<string, Record<string, object>> = {
  "uuids.csv": {
    "narrower beams": { antenna: { ...antenna, width: 50 } },
    "a capacity": { capacity: 5000 },
    "a budget": { budget: 5 },
    "least cost": { minimize: "cost", beamCost: 400 },
  },
  "long-ids.csv": { "all out of range": { site: { lat: 58, lon: 20 } } },
};

/** A night holds more than an upload does, and one whose plan changes holds the most. */
export async function benchMemory(names = Object.keys(UPLOADS)): Promise<void> {
  const row = section("The largest uploads through the local stack", [
    "Upload",
    "MB",
    "Clients",
    "Night",
    "Longest invocation, s",
    "Peak MB",
  ]);
  for (const name of names) {
    await withService(async ({ store, run }) => {
      const bytes = await UPLOADS[name]();
      await store.put(PREFIX.nightly + name.replace(".shp", ".zip"), { chunks: [bytes] });
      for (const [night, changes] of Object.entries({ first: {}, ...LATER_NIGHTS[name] })) {
        const settings = { ...SETTINGS, antenna, ...changes };
        await store.put(keys.settings, { chunks: [Buffer.from(JSON.stringify(settings))] });
        const ended = await run("nightly");
        const measures = [byStage(ended, "seconds"), byStage(ended, "peakMemoryMb")];
        row(name, bytes.length / 1e6, ended.summary.clients, night, ...measures);
      }
    });
  }
}
