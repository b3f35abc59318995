import { inflateSync, strFromU8 } from "fflate";
import { describe, expect, test } from "vitest";
import { toRows } from "../../lib/report/page/page-data.ts";
import {
  assembleReports,
  decodeSiteReports,
  encodeSiteReports,
  renderSite,
} from "../../lib/report/reports.ts";
import { resultChunks } from "../../lib/report/result-json.ts";
import { AWKWARD, beam, failed, hill, plan, render, resultOf, site, spiral, textOf } from "./fixtures.ts";

const formatResult = (result) => Buffer.concat([...resultChunks(result)]).toString();
const invalid = [{ kind: "invalid", id: AWKWARD, clientIds: [AWKWARD] }, failed(AWKWARD, [AWKWARD])];
const rejected = [{ file: "a.csv", line: 7, reason: AWKWARD }];

describe("result.json", () => {
  const warned = [hill()[0], { ...hill()[1], warnings: ["close call"] }];

  test.each([[[]], [[warned]], [[invalid, warned]]])(
    "is the result, and the same bytes either way (%#)",
    (pairs) => {
      const result = resultOf(
        pairs.map(([, each]) => each),
        rejected,
        ["of the input"],
      );
      expect(JSON.parse(formatResult(result))).toEqual(result);
      expect(render(pairs, { rejected, warnings: ["of the input"] })["result.json"]).toBe(
        formatResult(result),
      );
    },
  );

  test("does not depend on the order in which keys were set", () => {
    const reversed = (value) => {
      if (Array.isArray(value)) return value.map(reversed);
      if (typeof value !== "object") return value;
      return Object.fromEntries(
        Object.entries(value)
          .map(([key, member]) => [key, reversed(member)])
          .reverse(),
      );
    };
    const full = beam("b", 1, 2, 3, [], {
      model: "m",
      installed: true,
      idle: true,
      load: 0,
      capacity: 1,
      arc: [1, 1],
    });
    const rectangles = [{ left: 0, right: 1, height: 2, points: [0] }];
    const result = resultOf(
      [warned[1], invalid[1], plan("s", [full], { newCount: 0, freshCount: 0, rectangles })],
      rejected,
    );
    expect(formatResult(reversed(result))).toBe(formatResult(result));
  });

  test("gives a beam's settings one line", () => {
    expect(formatResult(resultOf([hill()[1]]))).toContain(
      '\n        { "id": "hill-1", "azimuth": 5, "width": 40, "range": 2000, "arc": [350,20],\n',
    );
  });
});

describe("stored site reports", () => {
  const pairs = [hill("côte"), invalid, hill()];
  const context = { totals: { sites: 3, clients: 17 }, compared: true };
  const reports = pairs.map(([site, result]) => renderSite(site, result, context));
  const bytes = Buffer.concat(encodeSiteReports(reports));

  test("give the same folder as a run in one go", () => {
    const sites = [reports.slice(0, 2), [], reports.slice(2)]
      .map((some) => Buffer.concat(encodeSiteReports(some)))
      .flatMap((stored) => decodeSiteReports(stored).reports);
    const files = assembleReports({ title: "test", sites, rejected, warnings: [], compared: true });
    expect(textOf(files)).toEqual(render(pairs, { rejected, previous: [] }));
  });

  test("give only their results when a sheet has had other columns", () => {
    const older = Buffer.from(Buffer.from(bytes).toString().replace(",margin_m,", ","));
    expect(decodeSiteReports(older).results.map((json) => JSON.parse(json))).toEqual(
      pairs.map(([, result]) => result),
    );
  });

  test("are refused when cut short or of another version", () => {
    expect(() => decodeSiteReports(bytes.subarray(0, -1))).toThrow(/bytes long/);
    expect(() => decodeSiteReports(bytes.map((byte, at) => (at === 22 ? byte + 1 : byte)))).toThrow(
      /should begin/,
    );
  });
});

test("a plan that names an unknown client fails its own site, and no other", () => {
  const files = render([[hill()[0], plan("hill", [beam("b", 0, 1, 1, ["who"])])], hill("other")]);
  expect(JSON.parse(files["result.json"]).sites).toMatchObject([
    { status: "failed", error: expect.stringContaining("unknown client, who") },
    { status: "optimal" },
  ]);
});

describe("the page's answer", () => {
  const words = (pairs, options) =>
    render(pairs, options)
      ["report.html"].match(/<header>.*?<\/header>/s)[0]
      .replace(/(<[^>]+>|&nbsp;|\s)+/g, " ");
  const [mast, planned] = hill();

  test("gives the totals with no script", () => {
    const text = words([hill("a"), hill("b")]);
    expect(text).toContain("6 beams cover 14 of 16 clients That is optimal: no fewer will do");
    expect(text).toContain("Plans proven 2 of 2");
    expect(text).not.toContain("nearest");
  });

  test("says that the count is least only on nearest masts, where clients have a choice", () => {
    const [other, own] = hill("b");
    const text = words([
      hill("a"),
      [{ ...other, clients: { ...other.clients, loose: new Uint8Array(8).fill(1) } }, own],
    ]);
    expect(text).toContain("That is optimal with each client on its nearest mast");
    expect(text).toContain("--assign best");
  });

  describe("of a network", () => {
    const spare = [site("spare", [], { position: { lat: 41, lon: -74 } }), plan("spare", [])];
    const figures = { count: 3, lowerBound: 3, checkedBound: 2, nearestCount: 5, proof: { sites: [] } };
    const of = (network) =>
      words([hill(), spare], { network: { status: "optimal", ...figures, ...network } });

    test("leads with the count, the bounds, the saving and the masts not needed", () => {
      expect(of()).toContain("no fewer will do, whichever mast serves each client");
      expect(of()).toContain(
        "Lower bound 3 verify confirms 2 Beams saved 2 nearest masts need 5 Masts in use 1 of 2 1 not needed",
      );
    });

    test("takes no proof from its sites' own", () => {
      const text = of({ status: "feasible", lowerBound: 2 });
      expect(text).toContain("not proven least: any plan needs at least 2");
      expect(text).not.toMatch(/no fewer|optimal|Plans proven/i);
    });

    test("claims no saving where it spends beams on more clients", () => {
      expect(of({ nearestCount: 2 })).toContain(
        "Beams saved – nearest masts need 2, but serve fewer clients",
      );
    });
  });

  test("counts the beams with under a degree to spare, unless a margin was asked for", () => {
    const tight = { ...planned, beams: planned.beams.with(0, { ...planned.beams[0], width: 31 }) };
    expect(words([[mast, tight]])).toContain(
      "1 beam has under 1° of margin, and would lose a client if aimed that far off. --margin 1",
    );
    expect(words([[{ ...mast, rules: { margin: 0.5 } }, tight]])).not.toContain("would lose");
    expect(words([hill()])).not.toContain("would lose");
  });

  test("claims no proof where there is a gap or a failure", () => {
    const open = words([hill("a"), [mast, { ...planned, status: "feasible", lowerBound: 1 }]]);
    expect(open).toContain("not proven least: at least 4 are needed, a gap of 2");
    expect(open).not.toMatch(/no fewer|optimal/i);
    expect(words([invalid], { rejected })).toContain(
      "No site could be planned 1 site failed. 1 input row could not be read.",
    );
  });

  test("calls a plan with installed beams least only while they stay", () => {
    expect(words([[mast, { ...planned, newCount: 1 }]])).toContain(
      "no fewer will do while the installed ones stay",
    );
  });

  test("tells installed beams from new", () => {
    expect(words([[mast, { ...planned, newCount: 1, freshCount: 2 }]])).toContain(
      "1 new, 2 installed; 2 from bare masts",
    );
  });
});

describe("a site's share of the page", () => {
  const unpack = (packed) => JSON.parse(strFromU8(inflateSync(Buffer.from(packed, "base64"))));
  const entry = ([site, result], sites) => {
    const totals = { sites, clients: sites * site.clients.ids.length };
    const page = renderSite(site, result, { totals, compared: false }).fragments.at(-1);
    const { plan, dots } = JSON.parse(strFromU8(page));
    return { runBytes: sites * page.length, beams: toRows(unpack(plan).beams), dots: toRows(unpack(dots)) };
  };

  test.each([5, 40, 80])("keeps 10,000 sites of %i beams under 20 MB, with every beam", (count) => {
    const { runBytes, beams, dots } = entry(spiral("site-1234", 200, count), 10_000);
    expect(runBytes).toBeLessThan(19_100_000);
    expect(beams).toHaveLength(count);
    expect(dots.length).toBeGreaterThan(20);
  });

  test("keeps the pinning and the unreachable clients when it thins a large site", () => {
    const [site, result] = spiral("s", 30_000, 35);
    const lost = result.beams[3].clients.splice(5, 3);
    result.unreachable = lost.map((id) => ({ id, reason: "too far" }));
    const { beams, dots } = entry([site, result], 1);
    const drawn = new Set(dots.map(({ id }) => id));
    expect(drawn.size).toBe(5000);
    const wanted = [...lost, ...beams.flatMap(({ left, right, farthest }) => [left, right, farthest])];
    expect(wanted.filter((id) => !drawn.has(id))).toEqual([]);
  });
});
