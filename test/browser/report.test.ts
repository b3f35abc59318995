import { expect, test } from "vitest";
import { readInstanceObject } from "../../lib/input/read.ts";
import { planSite } from "../../lib/planning/plan-site.ts";
import { planInstance } from "../../lib/planning/road.ts";
import { town } from "../planning/assign/networks.ts";
import { AWKWARD, beam, failed, hill, networkOf, plan, site, spare, spiral } from "../report/fixtures.ts";
import { cellsOf, listed, open, PHONE, page, rowsOf, sheet, sites } from "./page.ts";

const litRows = () => page.locator("tr.lit th").allTextContents();

/** The screen position of an azimuth, at a fraction of the way to the plot's rim. */
async function spot(id, azimuth, fraction) {
  const rim = sheet(id).locator("circle.ground").last();
  await rim.scrollIntoViewIfNeeded();
  const { x, y, width } = await rim.boundingBox();
  const angle = (azimuth * Math.PI) / 180;
  return [
    x + (width / 2) * (1 + fraction * Math.sin(angle)),
    y + (width / 2) * (1 - fraction * Math.cos(angle)),
  ];
}

test("opens on the answer, with failures and rejected rows in plain sight", async () => {
  const bad = [{ kind: "invalid", id: "bad", clientIds: ["p"] }, failed("bad", ["p"])];
  await open([hill(), bad], {
    rejected: [{ file: "a.csv", line: 7, reason: "no position" }],
    warnings: ["odd"],
  });
  expect(await page.locator("h1").innerText()).toBe("3 beams cover 7 of 9 clients");
  expect(await cellsOf("1 failed site")).toEqual([["bad", "1", "no antenna is given"]]);
  expect(await cellsOf("1 rejected row")).toEqual([["a.csv", "7", "no position"]]);
  expect(await cellsOf("1 warning")).toEqual([["the input", "odd"]]);
  expect((await cellsOf("Plan for hill"))[0]).toEqual([
    "hill-1",
    "5°",
    expect.stringMatching(/^17\.\d°$/),
    "40°",
    "2,000 m",
    "4",
    "5°",
    "200 m",
    "a",
    "b",
    "c",
  ]);
  expect(await cellsOf("Unreachable at hill")).toEqual([["far", "270°, 50,000 m", "no beam reaches 50 km"]]);
});

test("folds a long list of unreachable clients, here at a site that failed", async () => {
  const [mast] = spiral("s", 40, 1);
  await open([[mast, failed("s", [...mast.clients.ids], "too crowded")]]);
  expect(await sheet("s").locator(".alert").innerText()).toBe("too crowded");
  await sheet("s").getByText("40 clients unreachable").click();
  await sheet("s").getByText("1–15 of 40").waitFor();
  expect((await cellsOf("Unreachable at s"))[0]).toEqual(["s/0", "0°, 100 m", "the site failed"]);
});

test("sorts, searches and pages the sites", async () => {
  await open([...sites(20), spiral("Côte", 50, 9)]);
  await page.getByRole("button", { name: "Next" }).click();
  expect(await listed()).toEqual(["site 16", "site 17", "site 18", "site 19", "site 20", "Côte"]);
  await page.getByRole("button", { name: "Beams" }).dblclick();
  expect((await listed())[0]).toBe("Côte");
  await page.getByRole("searchbox").fill("cote");
  expect(await listed()).toEqual(["Côte"]);
  expect(await page.getByRole("article").count()).toBe(1);
  await page.getByRole("searchbox").fill("nowhere");
  expect(await page.getByRole("status").first().innerText()).toBe("0 of 21 sites match");
});

test("goes to a site on another page, from its address or from the overview", async () => {
  await open(sites(20), { hash: "#site=site+19" });
  expect(await page.locator(":focus").innerText()).toBe("site 19");
  const map = page.getByRole("img", { name: "Map of 20 sites" });
  await map.locator("[data-group='2'] .specks").click({ force: true });
  await expect.poll(() => page.locator(":focus").innerText()).toBe("site 3");
});

test("finds a client by its id, even one that is not drawn, and points it out on its sheet", async () => {
  await open([hill(), spiral("s", 8000, 4)]);
  await page.getByRole("searchbox").fill("FAR");
  expect(await cellsOf("Clients found")).toEqual([
    ["far", "hill", "89.6° true, 102° magnetic", "50,000 m", "unreachable: no beam reaches 50 km"],
  ]);
  for (const id of ["s/7997", "s/7998", "s/7999"]) {
    await page.getByRole("searchbox").fill(id);
    expect(await listed()).toEqual(["s"]);
    await page.getByRole("link", { name: id }).click();
    await sheet("s").getByText(`Client ${id}:`).waitFor();
    expect(await sheet("s").locator(".found").count()).toBe(1);
  }
});

test("shows lengths in feet and miles", async () => {
  await open([hill()]);
  await page.getByRole("combobox", { name: "Units" }).selectOption("imperial");
  expect((await cellsOf("Plan for hill"))[0]).toEqual(expect.arrayContaining(["1.24 mi", "656 ft"]));
  await sheet("hill").getByRole("combobox").selectOption("linear");
  expect(await sheet("hill").locator(".ring-label").allTextContents()).toEqual([
    "2,000 ft",
    "4,000 ft",
    "6,000 ft",
    "8,000 ft",
    "10,000 ft",
    "12,000 ft",
    "14,000 ft",
  ]);
});

test("records the settings and the antennas to order, and says on each sheet where north is", async () => {
  const [mast, planned] = hill("b", {
    position: { lat: 80, lon: 0 },
    rules: { algorithm: "exact", capacity: 30 },
  });
  await open([
    hill("a"),
    [mast, { ...planned, beams: planned.beams.map((each) => ({ ...each, model: "horn" })) }],
    hill("c"),
  ]);
  const settings = await cellsOf("Settings used");
  expect(settings.map(([whom]) => whom)).toEqual(["a and 1 other", "b"]);
  expect(settings[1][1]).toMatch(/capacity 30.*width 60, range 2000/);
  expect(await cellsOf("Bill of materials")).toEqual([
    ["horn", "3"],
    ["set to width", "6"],
  ]);
  expect(await sheet("b").innerText()).toMatch(
    /from true north. A compass here points 2.59° east of it on 2027-07-01.*3 × horn/s,
  );
});

test("shows a network's masts that are not needed, and the clients who must turn", async () => {
  const [, now] = hill();
  const before = { ...now, beams: now.beams.with(2, { ...now.beams[2], clients: [] }) };
  await open([spare("spare"), hill()], {
    network: networkOf(),
    previous: [before, plan("spare", [beam("spare-1", 0, 9, 9, ["f"])])],
  });
  expect((await cellsOf("Sites")).map((row) => [row[0], row[1], row.at(-1)])).toEqual([
    ["hill", "in use", "1 moved here"],
    ["spare", "not needed", "1 removed"],
  ]);
  expect(await sheet("hill").locator("header").innerText()).toContain("least for its clients");
  expect(await page.locator(".names").innerText()).toBe("spare");
  expect(await cellsOf("Moves to hill")).toEqual([
    ["f", "spare-1", "hill-3", "0° true, 12.3° magnetic", "4,000 m"],
  ]);
});

test("shows what a budget buys, and those whom it leaves out, also on a phone", async () => {
  const settings = {
    assign: "best",
    effort: 0.1,
    minimize: "cost",
    beamCost: 100,
    mastCost: 250,
    budget: 450,
  };
  const { instance, result } = await planInstance(await readInstanceObject(town(2, 12, 1), settings));
  const pairs = instance.sites.map((each, index) => [each, result.sites[index]]);
  await open(pairs, { network: result.network, device: { viewport: { width: 390, height: 800 } } });
  expect((await cellsOf("Order of building")).map((cells) => cells[2])).toEqual(["350", "450"]);
  expect(await page.locator(".rollout-chart circle").count()).toBe(2);
  expect(await page.locator(".sites .legend").innerText()).toContain("left out by the budget");
  expect(await page.locator("main").innerText()).not.toMatch(/clients? unreachable/);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test("maps many masts alone, and their clients once it is zoomed in", async () => {
  await open(sites(450));
  const map = page.getByRole("img", { name: "Map of 450 sites" });
  await page.getByText("Masts only").waitFor();
  await page.getByRole("button", { name: "Zoom in" }).click();
  await page.getByText("in the colour of the mast").waitFor();
  const spokes = () => map.locator(".spokes").first().getAttribute("d");
  const before = await spokes();
  expect(before.match(/L/g)).toHaveLength(7);
  await map.hover();
  await page.mouse.down();
  await map.hover({ position: { x: 200, y: 100 } });
  await page.mouse.up();
  expect([await spokes(), new URL(page.url()).hash]).toEqual([expect.not.stringContaining(before), ""]);
});

test("draws north up and clockwise, and lights the row and clients of the beam pointed at", async () => {
  await open([hill()]);
  await sheet("hill").getByRole("combobox").selectOption("linear");
  expect(await sheet("hill").locator(".ring-label").allTextContents()).toEqual([
    "1 km",
    "2 km",
    "3 km",
    "4 km",
  ]);
  const pointing = [
    [347, 0.35, ["hill-1"]],
    [23, 0.35, ["hill-1"]],
    [340, 0.35, []],
    [5, 0.5, []],
    [85, 0.17, ["hill-2"]],
    [70, 0.17, []],
    [180, 0.17, ["hill-3"]],
  ];
  for (const [azimuth, fraction, lit] of pointing) {
    await page.mouse.move(...(await spot("hill", azimuth, fraction)));
    expect(await litRows(), `at ${azimuth}°`).toEqual(lit);
  }
  await page.mouse.move(...(await spot("hill", 350, 1200 / 4500)));
  expect(await sheet("hill").locator(".readout").innerText()).toBe(
    "Client a: its dish must face 170° true, 182.3° magnetic · 1,200 m from the mast · hill-1",
  );
  expect((await sheet("hill").locator(".lit .dots").first().getAttribute("d")).match(/M/g)).toHaveLength(4);
  expect(await sheet("hill").locator(".pin").count()).toBe(3);
});

test("keeps near clients clear of the mast beside very far ones", async () => {
  const mast = site("s", [
    ["near", 90, 20],
    ["far", 270, 90_000],
  ]);
  await open([[mast, plan("s", [beam("n", 90, 20, 30, ["near"]), beam("f", 270, 1, 100_000, ["far"])])]]);
  const [[centre], near] = [
    await spot("s", 0, 0),
    await sheet("s").locator(".plot [data-group='0'] .dots").boundingBox(),
  ];
  expect(near.x - centre).toBeGreaterThan(20);
});

test("works by keyboard", async () => {
  await open([hill()]);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await page.getByRole("link", { name: "hill" }).focus();
  await press("Enter");
  await page.locator("h3:focus").waitFor();
  await press("Tab", "Tab", "Tab", "Tab");
  expect(await litRows()).toEqual(["hill-1"]);
  await press("ArrowDown", "ArrowDown", "ArrowUp");
  expect(await litRows()).toEqual(["hill-2"]);
});

test("fits a phone, where a tap lights a beam", async () => {
  await open([hill(), hill("long".repeat(30))], {
    device: PHONE,
    warnings: ["long".repeat(30)],
    title: "long".repeat(30),
  });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  await page.touchscreen.tap(...(await spot("hill", 5, 0.3)));
  await expect.poll(litRows).toEqual(["hill-1"]);
});

test("draws a rectangle instance, with a rectangle that wraps round in two pieces", async () => {
  const [x, y] = [Float64Array.of(0.5, 5, 9.5), Float64Array.of(0.5, 2, 0.8)];
  const paper = { kind: "rectangles", id: "p", area: 1, period: 10, rules: { algorithm: "exact" }, x, y };
  await open([[paper, await planSite(paper)]]);
  expect(await page.locator("h1").innerText()).toBe("2 rectangles cover all 3 points");
  const outlines = await page
    .locator(".plot .cover")
    .evaluateAll((paths) => paths.map((path) => path.getAttribute("d")));
  expect(outlines.map((outline) => outline.match(/M/g).length).sort()).toEqual([1, 2]);
});

test("shows changes, load against capacity, installed beams and the gap", async () => {
  const [mast, before] = hill();
  const [first, second, third] = before.beams;
  const beams = [
    { ...first, azimuth: 6, load: 4, capacity: 5 },
    { ...second, id: "old", installed: true },
    third,
    beam("spare", 300, 30, 500, [], { installed: true, idle: true }),
  ];
  const figures = { status: "feasible", count: 4, lowerBound: 3, newCount: 2, freshCount: 3 };
  await open([[mast, { ...before, ...figures, beams }]], { previous: [before, plan("gone", [first])] });
  const rows = await cellsOf("Plan for hill");
  expect(rows.map((row) => row[1])).toEqual(["re-aimed", "installed", "unchanged", "installed, idle"]);
  expect(rows[0]).toContain("4 / 5");
  expect((await cellsOf("Changes at hill"))[0]).toEqual([
    "hill-1",
    "re-aimed",
    "5°, 40° wide, 2,000 m",
    "6°, 40° wide, 2,000 m",
  ]);
  expect(await cellsOf("1 dropped site")).toEqual([["gone", "No longer in the input: 1 beam removed."]]);
  const text = await sheet("hill").innerText();
  expect(text).toContain("No plan has fewer than 3 beams");
  expect(text).toContain(
    "Keeps 2 installed antennas (1 idle) and adds 2, for 4 in all. A bare mast would need 3 beams.",
  );
});

test("says what it has thinned, and keeps every beam in the table", async () => {
  await open([spiral("s", 8000, 140)]);
  expect(await sheet("s").innerText()).toContain("Thinned: 5,000 of 8,000 clients are drawn");
  await sheet("s").getByRole("button", { name: "Next" }).click();
  expect((await cellsOf("Plan for s")).at(-1)[0]).toBe("s-140");
  expect(await sheet("s").locator(".plot .cover").count()).toBe(40);
});

test("shows a user's text as text", async () => {
  const mast = site(AWKWARD, [[AWKWARD, 0, 10]], { position: { lat: 1, lon: 2 } });
  const planned = plan(AWKWARD, [beam(AWKWARD, 0, 10, 20, [AWKWARD], { model: AWKWARD })], {
    warnings: [AWKWARD],
  });
  await open([[mast, planned], hill()], {
    title: AWKWARD,
    rejected: [{ file: AWKWARD, line: 1, reason: AWKWARD }],
  });
  await rowsOf("Sites").getByRole("link").first().click();
  expect(await page.locator("h3:focus").textContent()).toBe(AWKWARD);
  expect(await cellsOf("1 rejected row")).toEqual([[AWKWARD, "1", AWKWARD]]);
  expect(await page.title()).toContain("</script><!--<img");
  expect(await page.locator("img").count()).toBe(0);
});
