import { describe, expect, test } from "vitest";
import { OVER_BUDGET } from "../../../lib/model/result.ts";
import { describeChanges } from "../../../lib/report/change-totals.ts";
import { changesBetween } from "../../../lib/report/changes.ts";
import { beam, failed, hill, plan, render, resultOf, rows, site } from "../fixtures.ts";

describe("changes.csv", () => {
  const [mast, now] = hill();
  const changes = (previous, current = now) =>
    rows(render([[mast, current]], { previous })["changes.csv"], "site", "note");
  const withFirst = (differences) => ({
    ...now,
    beams: now.beams.with(0, { ...now.beams[0], ...differences }),
  });

  test("is written only when there is a previous plan, and is empty when no aim differs", () => {
    expect(render([hill()])).not.toHaveProperty(["changes.csv"]);
    expect(changes([withFirst({ clients: ["gone"], arc: [0, 0] })])).toEqual([]);
  });

  test.each([
    [{ azimuth: 6 }, "6,40,2000,"],
    [{ width: 41 }, "5,41,2000,"],
    [{ range: 1999 }, "5,40,1999,"],
    [{ model: "horn" }, "5,40,2000,horn"],
  ])("calls a beam that was %j re-aimed", (differences, was) => {
    expect(changes([withFirst(differences)])).toEqual([`hill,re-aimed,hill-1,,5,40,2000,,${was},`]);
  });

  test("lists beams added and removed, and clients newly unreachable", () => {
    expect(changes([{ ...withFirst({ id: "old", clients: ["far"] }), unreachable: [] }])).toEqual([
      "hill,added,hill-1,,5,40,2000,,,,,,",
      "hill,removed,old,,,,,,5,40,2000,,",
      "hill,unreachable,,far,,,,,,,,,no beam reaches 50 km",
    ]);
  });

  test("lists a client whom the budget now leaves out apart from the unreachable", () => {
    const previous = [{ ...withFirst({ clients: [...now.beams[0].clients, "far"] }), unreachable: [] }];
    const current = { ...now, unreachable: [{ id: "far", reason: OVER_BUDGET, overBudget: true }] };
    expect(changes(previous, current)).toEqual(["hill,over budget,,far,,,,,,,,,left out by the budget"]);
    const page = render([[mast, current]], { previous })["report.html"].replace(/<[^>]+>/g, " ");
    expect(page).toMatch(/Newly unreachable +0 .* Newly left out +1 /);
    expect(describeChanges(changesBetween(resultOf(previous), resultOf([current])))).toMatch(
      /0 removed, 1 client newly left out by the budget\.$/,
    );
  });

  test("does not call a client that is new in the input newly unreachable", () => {
    expect(changes([{ ...now, unreachable: [] }])).toEqual([]);
  });

  describe("with another mast", () => {
    const other = (...clients) => plan("other", [beam("o", 0, 9, 9, clients)]);
    const without = withFirst({ clients: ["c", "mast"] });
    const clientRows = (pairs, previous) =>
      rows(render(pairs, { previous })["changes.csv"], "site", "previous_beam").filter((row) =>
        /,(moved|unreachable),/.test(row),
      );

    test("lists once each client who must turn, and one who is lost on the way", () => {
      const stayed = [site("other", [["z", 0, 5]]), other("z")];
      const expected = [
        "hill,moved,hill-1,a,,,,,,,,,,other,o",
        "hill,moved,hill-1,b,,,,,,,,,,other,o",
        "hill,unreachable,,far,,,,,,,,,no beam reaches 50 km,other,o",
      ];
      const previous = [{ ...without, unreachable: [] }, other("z", "b", "a", "far", "gone")];
      expect(clientRows([hill(), stayed], previous)).toEqual(expected);
      expect(clientRows([hill()], previous)).toEqual(expected);
    });

    test("takes like ids at two sites for two clients", () => {
      const third = [site("third", [["a", 0, 5]]), plan("third", [beam("t", 0, 9, 9, ["a"])])];
      expect(clientRows([hill(), third], [without, other("a"), third[1]])).toEqual([]);
      expect(clientRows([hill()], [now, other("a")])).toEqual([]);
    });
  });

  test("removes nothing from a site that has failed", () => {
    expect(changes([now], failed("hill", [...mast.clients.ids]))).toEqual([
      "hill,failed,,,,,,,,,,,no antenna is given",
    ]);
  });

  test("takes a previous failure for no plan", () => {
    const lines = changes([failed("hill", [...mast.clients.ids])]);
    expect(lines.map((line) => line.split(",")[1])).toEqual(["added", "added", "added"]);
    expect(lines[0]).toContain("the site failed last time");
  });

  test("covers sites that only one side has", () => {
    const lines = changes([plan("gone", [beam("g", 1, 2, 3)])]);
    expect(lines[0]).toBe("hill,added,hill-1,,5,40,2000,,,,,,the site is new");
    expect(lines.at(-1)).toBe("gone,removed,g,,,,,,1,2,3,,the site is no longer in the input");
  });
});
