/** The report as a PDF. All its data is synthetic. */
import { expect, test } from "vitest";
import { filesIn, scratch } from "../adapters/scratch.ts";
import { beamplan } from "../releases/kept.ts";
import {
  beam,
  failed,
  hill,
  networkOf,
  plan,
  site,
  spare,
  spiral,
  withUnserved,
} from "../report/fixtures.ts";
import { listed, open, page, printed, rowsOf, sheet, show, sites } from "./page.ts";

const numbered = (length, name) => Array.from({ length }, (_, n) => name(n));
const missingFrom = (pages, words) => {
  const text = ` ${pages.join(" ").replace(/\s+/g, " ")} `;
  return words.filter((word) => !text.includes(` ${word} `));
};
const pagesOf = (pages, id) =>
  pages.filter((text) => text.startsWith(`${id} `) && / clients? served/.test(text));

async function printAlone(id) {
  await page.evaluate(() => Object.assign(window, { print() {} }));
  await sheet(id).getByRole("button", { name: "Print" }).click();
  return printed();
}

test("prints every site, one to a page, or one site alone", async () => {
  await open([...sites(17), spiral("busy", 300, 36)]);
  const pages = await printed("Letter");
  expect(pages).toHaveLength(2 + 18);
  expect(pages.slice(2).map((text) => text.match(/^site \d+|^busy/)?.[0])).toEqual([
    ...numbered(17, (n) => `site ${n + 1}`),
    "busy",
  ]);
  expect(await listed()).toHaveLength(15);
  expect(await printAlone("site 2")).toEqual([expect.stringMatching(/^beamplan test\s+site 2 /)]);
  expect(await printed("Letter")).toHaveLength(pages.length);
});

test("lists all who are not served, by their cause, and names the mast on each page that they take", async () => {
  await open([withUnserved("ridge", { far: 70, budget: 40, limit: 6 }), hill()]);
  const ids = [
    ["far", 70],
    ["budget", 40],
    ["limit", 6],
  ].flatMap(([kind, count]) => numbered(count, (n) => `ridge/${kind}/${n}`));
  const pages = await printed();
  const own = pagesOf(pages, "ridge");
  expect(own.length).toBeGreaterThan(1);
  expect(missingFrom(own, ids)).toEqual([]);
  expect(own.join()).toMatch(
    /70 clients unreachable.*40 clients left out by the budget.*6 clients left out by the limits.*overlap limit of 1/s,
  );
  expect(missingFrom(await printAlone("ridge"), ids)).toEqual([]);
  // The screen is as it was.
  expect(await page.locator("details[open] > summary").allInnerTexts()).toEqual(["1 client unreachable"]);
});

test("prints the whole of each list that the screen shows a page of", async () => {
  const models = numbered(20, (n) => `model-${n}`);
  const [mast, planned] = spiral("wide", 60, 20);
  const broken = numbered(7, (n) => [
    { kind: "invalid", id: `bad${n}`, clientIds: [] },
    failed(`bad${n}`, [], `fault-${n}`),
  ]);
  const varied = numbered(7, (n) => hill(`set${n}`, { rules: { algorithm: "exact", capacity: 701 + n } }));
  const before = [
    plan("old", [beam("old-1", 0, 9, 9, [...mast.clients.ids])]),
    ...numbered(7, (n) => plan(`gone-${n}`, [])),
  ];
  await open(
    [
      [mast, { ...planned, beams: planned.beams.map((each, n) => ({ ...each, model: models[n] })) }],
      ...broken,
      ...varied,
    ],
    {
      previous: before,
      rejected: numbered(12, (n) => ({ file: "a.csv", line: n, reason: `slip-${n}` })),
      warnings: numbered(12, (n) => `odd-${n}`),
    },
  );
  const pages = await printed();
  const cover = pages.slice(0, pages.indexOf(pagesOf(pages, "wide")[0]));
  const counts = { slip: 12, odd: 12, fault: 7, gone: 7, model: 20 };
  const words = Object.entries(counts).flatMap(([name, count]) => numbered(count, (n) => `${name}-${n}`));
  expect(missingFrom(cover, [...words, ...numbered(7, (n) => `${701 + n}`)])).toEqual([]);
  expect(
    missingFrom(
      pagesOf(pages, "wide"),
      [...mast.clients.ids].map((id) => `${id} old-1`),
    ),
  ).toEqual([]);
  expect(await rowsOf("12 rejected rows").count()).toBe(5);
});

test("lets masts that are not built share a page, with those whom they would serve", async () => {
  const unbuilt = numbered(6, (n) => [
    site(`roof${n}`, [[`home${n}`, 0, 100]], { position: { lat: 40, lon: -74 + n / 100 } }),
    plan(`roof${n}`, [], {
      unreachable: [{ id: `home${n}`, reason: "left out by the budget", overBudget: true }],
    }),
  ]);
  await open([hill(), ...unbuilt, spare("empty")], { network: networkOf() });
  const pages = await printed();
  expect(pages.at(-2)).toMatch(/^hill /);
  expect(
    missingFrom(
      [pages.at(-1)],
      numbered(6, (n) => `home${n}`),
    ),
  ).toEqual([]);
  expect(pages.at(-1).match(/\w+ not built/g)).toEqual(numbered(6, (n) => `roof${n} not built`));
});

test("keeps long names whole, and every column on the paper", async () => {
  const id = "North ridge water tank, east face of the tower";
  const client = "subscriber-account-000001-residential";
  const model = "Symmetrical horn antenna, second generation, S30";
  await open([
    [
      site(id, [[client, 10, 900]]),
      plan(id, [beam(`${id}-1`, 10, 30, 5000, [client], { model, channel: 7, tilt: -1 })]),
    ],
  ]);
  const [text] = pagesOf(await printed(), id);
  expect(missingFrom([text], [`${id}-1`, model])).toEqual([]);
  expect(text.split(client)).toHaveLength(1 + 3);
});

test.each(["A4", "Letter"])(
  "on terrain, a mast and its tightest links take one page of %s, and no page lacks a name",
  async (format) => {
    const out = scratch();
    beamplan("solve", "examples/valley", "--effort", "0.1", "--out", out);
    const files = filesIn(out);
    await show(files["report.html"]);
    const masts = JSON.parse(files["result.json"]).sites.filter(({ count }) => count > 0);
    const pages = await printed(format);
    const sheets = pages.slice(pages.indexOf(pagesOf(pages, masts[0].id)[0]), -1);
    expect(sheets.filter((text) => !/^\S+ .* clients? served/.test(text))).toEqual([]);
    expect(masts.filter(({ sight }) => sight.hidden === 0).length).toBeGreaterThan(1);
    for (const { id, sight } of masts) {
      const own = pagesOf(pages, id);
      if (sight.hidden === 0) expect(own, id).toEqual([expect.stringContaining("The tightest links")]);
      expect(own.join().split(" blocked "), id).toHaveLength(1 + sight.hidden);
    }
  },
);
