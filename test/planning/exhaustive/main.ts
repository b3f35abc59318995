/**
 * `npm run test:exhaustive [-- COUNT [FIRST]]` holds numbered instances to the oracle, and counts the faults by kind.
 *
 *   --with A,B  --without C,D   turns features on or off in every instance (see instances.ts)
 *   --json                      prints each failing instance, as a line that `beamplan solve` reads
 *   --out FOLDER                writes each as NUMBER.json, beside its NUMBER.previous.json for `--previous`
 *   --build DIST/index.js       judges another build
 */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { compare } from "./compare.ts";
import { FEATURES, instanceNumbered } from "./instances.ts";

const text = { type: "string" };
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { with: text, without: text, json: { type: "boolean" }, out: text, build: text },
});
const [count = 50_000, first = 0] = positionals.map(Number);
if (!(Number.isInteger(count) && count > 0 && Number.isInteger(first)))
  throw new Error(`"${positionals.join(" ")}" is not a count of instances and the first one's number.`);
const switched = (names, isOn) => (names?.split(",") ?? []).map((name) => [name, isOn]);
const forced = Object.fromEntries([...switched(values.with, true), ...switched(values.without, false)]);
const unknown = Object.keys(forced).find((name) => !FEATURES.includes(name));
if (unknown !== undefined)
  throw new Error(`There is no feature "${unknown}". Choose from ${FEATURES.join(", ")}.`);
const library = await import(values.build ? pathToFileURL(values.build).href : "../../../lib/index.ts");

function save(name, value) {
  mkdirSync(values.out, { recursive: true });
  writeFileSync(join(values.out, name), `${JSON.stringify(value)}\n`);
}

const [outcomes, kinds] = [{}, {}];
let failures = 0;
for (let done = 1; done <= count; done++) {
  const number = first + done - 1;
  const drawn = instanceNumbered(number, forced);
  const { outcome, faults, previous } = await compare(library, drawn);
  outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
  for (const kind of new Set(faults.map((fault) => fault.split(":")[0])))
    kinds[kind] = (kinds[kind] ?? 0) + 1;
  if (faults.length > 0) {
    failures++;
    console.log(`Instance ${number} (${drawn.features.join(" ")}): ${faults.join("; ")}`);
    if (values.json) console.log(JSON.stringify(drawn.instance));
    if (values.out) save(`${number}.json`, drawn.instance);
    if (values.out && previous) save(`${number}.previous.json`, previous);
  }
  if (done % 5000 === 0 || done === count)
    console.log(
      `${done} instances: ${JSON.stringify(outcomes)}\n${failures} with faults: ${JSON.stringify(kinds)}`,
    );
}
process.exitCode = failures > 0 ? 1 : 0;
