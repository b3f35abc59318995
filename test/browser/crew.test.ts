/** What a crew reads on a mast, often on a phone. All the data is synthetic. */
import { expect, test } from "vitest";
import { beam, hill, plan, render, rows, site } from "../report/fixtures.ts";
import { cellsOf, open, PHONE, page, sheet } from "./page.ts";

const tower = (n) => `North ridge water tank ${n}, east face of the tower`;
const horn = (width) => `Symmetrical horn antenna, second generation, S${width}`;

function longNamed(n) {
  const [mast, planned] = hill(tower(n), { position: { lat: 40, lon: -74 + n / 10 } });
  const beams = planned.beams.map((each, index) => ({
    ...each,
    model: horn(each.width),
    channel: 11 + index,
    tilt: -1,
    order: index + 1,
  }));
  return [mast, { ...planned, beams }];
}

test.each([
  [70, 20],
  [-45, 170],
  [0, 0],
])("a client's banner gives the bearing of clients.csv for its dish, at latitude %d", async (lat, lon) => {
  const clients = [
    ["east", 80, 40_000],
    ["west", 265, 900],
    ["south", 180, 3000],
  ];
  const pair = [
    site("s", clients, { position: { lat, lon } }),
    plan("s", [
      beam(
        "s-1",
        170,
        200,
        50_000,
        clients.map(([id]) => id),
      ),
    ]),
  ];
  const bearings = rows(render([pair])["clients.csv"], "back_azimuth", "magnetic_back_azimuth");
  await open([pair]);
  for (const [index, [id]] of clients.entries()) {
    await page.evaluate((hash) => location.assign(hash), `#site=s&client=${id}`);
    const banner = await sheet("s")
      .locator(".alert", { hasText: `Client ${id}:` })
      .innerText();
    const [, ...shown] = banner.match(/its dish must face ([\d.]+)° true, ([\d.]+)° magnetic/);
    const [back, compass] = bearings[index].split(",").map(Number);
    expect(Math.abs(shown[0] - back), id).toBeLessThan(0.06);
    expect(Number(shown[1]), id).toBe(compass);
  }
});

test("a mast with no position gives the opposite of the client's azimuth, and a client on it no bearing", async () => {
  await open([hill("hill", {})], { hash: "#site=hill&client=a" });
  expect(await page.locator(".alert").innerText()).toBe(
    "Client a: its dish must face 170° true · 1,200 m from the mast · hill-1",
  );
  await page.getByRole("searchbox").fill("mast");
  expect(await cellsOf("Clients found")).toEqual([["mast", "hill", "–", "0 m", "hill-1"]]);
});

test("an omni has no azimuth to set, now or before", async () => {
  const mast = site("s", [["a", 40, 100]], { position: { lat: 40, lon: -74 } });
  const planOf = (range) => plan("s", [beam("s-1", 123.45, 360, range, ["a"])]);
  await open([[mast, planOf(500)]], { previous: [planOf(400)] });
  expect((await cellsOf("Plan for s"))[0].slice(2, 5)).toEqual(["omni", "–", "360°"]);
  expect(await cellsOf("Changes at s")).toEqual([["s-1", "re-aimed", "omni, 400 m", "omni, 500 m"]]);
  await sheet("s").locator("tr[data-group]").hover();
  expect(await sheet("s").locator(".readout").innerText()).toBe("s-1: omni, 500 m, 1 client");
});

test.each([
  ["desk", undefined],
  ["phone", PHONE],
])("no name is cut on a %s, and the map keeps what tells names apart", async (_, device) => {
  await open([1, 2, 3].map(longNamed), { device });
  await sheet(tower(1)).locator("tr[data-group]").first().hover();
  const cut = await page
    .locator("th, td, .name, h3, .readout")
    .evaluateAll((all) =>
      all
        .filter(
          (each) => each.scrollWidth > each.clientWidth + 1 || each.scrollHeight > each.clientHeight + 1,
        )
        .map((each) => each.textContent),
    );
  expect(cut).toEqual([]);
  const map = await page.locator(".overview").boundingBox();
  const labels = await page.locator(".site-label").all();
  expect(
    (await page.locator(".site-label").allTextContents()).map((label) => label.match(/\d/)?.[0]),
  ).toEqual(["1", "2", "3"]);
  for (const label of labels) {
    const { x, width } = await label.boundingBox();
    expect([x >= map.x, x + width <= map.x + map.width]).toEqual([true, true]);
  }
});

test("a phone shows all of a beam's settings with no swipe, each under its label", async () => {
  await open([longNamed(1)], { device: PHONE });
  const cells = await sheet(tower(1))
    .locator("tr[data-group='0'] td")
    .evaluateAll((all) =>
      all.map((cell) => ({
        label: getComputedStyle(cell, "::before").content,
        text: cell.textContent,
        right: cell.getBoundingClientRect().right,
      })),
    );
  expect(cells).toContainEqual(expect.objectContaining({ label: '"Channel"', text: "11" }));
  expect(cells).toContainEqual(expect.objectContaining({ label: '"Model"', text: horn(40) }));
  expect(cells.filter(({ right }) => right > PHONE.viewport.width)).toEqual([]);
});

test.each([
  ["Sites", PHONE],
  [`Plan for ${tower(1)}`, { viewport: { width: 700, height: 900 } }],
])("the headings of %s stay over their columns when it is swiped", async (name, device) => {
  await open([1, 2].map(longNamed), { device });
  const table = page.getByRole("table", { name, exact: true });
  const { swiped, headings, cells, onTop } = await table.evaluate((element) => {
    element.scrollIntoView({ block: "center" });
    element.parentElement.scrollLeft = 1000;
    const titles = [...element.tHead.rows].at(-1).cells;
    const lefts = (row) => [...row].map((cell) => Math.round(cell.getBoundingClientRect().left));
    const { right, top } = titles[0].getBoundingClientRect();
    return {
      swiped: element.parentElement.scrollLeft,
      headings: lefts(titles),
      cells: lefts(element.tBodies[0].rows[0].cells),
      onTop: document.elementFromPoint(right - 3, top + 10).closest("th") === titles[0],
    };
  });
  expect(swiped).toBeGreaterThan(50);
  expect([headings, onTop]).toEqual([cells, true]);
});
