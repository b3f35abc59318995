import { expect, test } from "vitest";
import { lineBetween, mastsIn } from "../../../bench/quality-score.ts";
import { covers, scored, smallProblem } from "./problems.ts";

/** Metres by which two masts may be equally near. */
const TIE = 1;

test.each([
  "towns, no limit",
  "towns, capacity",
  "towns, demands",
  "towns, least cost",
  "towns, budget of money",
  "towns, power law",
  "towns, channels",
  "city, capacity",
])("%s: nobody is on a far mast while a nearer one's beam covers them and has room", async (row) => {
  const { problem } = smallProblem(row, 7);
  const { result } = await scored({ ...problem, effort: 0.1 });
  const masts = mastsIn(result);
  const lineFrom = (mast, client) =>
    lineBetween(
      problem.sites.find(({ id }) => id === mast),
      client,
    );
  const passedOver = problem.clients
    .filter(({ id }) => masts.has(id))
    .flatMap((client) =>
      result.sites.flatMap(({ id, beams }) => {
        const line = lineFrom(id, client);
        if (line.distance > lineFrom(masts.get(client.id), client).distance - TIE) return [];
        const hasRoom = ({ load = 0, capacity = Infinity }) => load + client.demand <= capacity;
        return beams
          .filter((beam) => covers(beam, line) && hasRoom(beam))
          .map((beam) => `${client.id} by ${beam.id}`);
      }),
    );
  expect(masts.size).toBeGreaterThan(50);
  expect(passedOver).toEqual([]);
});
