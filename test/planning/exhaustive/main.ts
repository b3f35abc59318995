/** `npm run test:exhaustive [-- SITES [FIRST]]` prints each site on which the library and the oracle differ. */
import { compare } from "./compare.ts";
import { siteNumbered } from "./sites.ts";

const [sites = 200_000, first = 0] = process.argv.slice(2).map(Number);
const tally = { differ: 0 };
for (let done = 1; done <= sites; done++) {
  const number = first + done - 1;
  const { kind, faults } = await compare(number);
  tally[kind] = (tally[kind] ?? 0) + 1;
  if (faults.length > 0) {
    tally.differ++;
    console.log(`Site ${number}: ${faults.join("; ")}\n${JSON.stringify(siteNumbered(number))}`);
  }
  if (done % 10_000 === 0 || done === sites) console.log(`${done} sites: ${JSON.stringify(tally)}`);
}
process.exitCode = tally.differ > 0 ? 1 : 0;
