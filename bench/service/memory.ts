/** The largest uploads through the local stack, which kills a function that passes its memory. */

import { UsageError } from "../../lib/model/errors.ts";
import { keys, PREFIX } from "../../lib/pipeline/keys.ts";
import { LARGEST_INPUTS, LARGEST_RESULTS, SETTINGS } from "../largest-inputs.ts";
import { section } from "../measure.ts";
import { byStage, withService } from "./stack.ts";

const UPLOADS = { ...LARGEST_INPUTS, ...LARGEST_RESULTS };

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
      const widths = name in LARGEST_RESULTS ? { first: 60, changed: 50 } : { first: 60 };
      for (const [night, width] of Object.entries(widths)) {
        const settings = { ...SETTINGS, antenna: { ...SETTINGS.antenna, width, minWidth: 5 } };
        await store.put(keys.settings, { chunks: [Buffer.from(JSON.stringify(settings))] });
        const cells = await run("nightly").then(
          (ended) => [
            ended.summary.clients,
            night,
            byStage(ended, "seconds"),
            byStage(ended, "peakMemoryMb"),
          ],
          (error) => {
            if (!(error instanceof UsageError)) throw error;
            return ["", night, "", `refused: ${error.message}`];
          },
        );
        row(name, bytes.length / 1e6, ...cells);
      }
    });
  }
}
