/** The search, the words for a mast's state, and keeping one's place. All the data is synthetic. */
import { expect, test } from "vitest";
import { failed, hill, networkOf, spare, spiral, withUnserved } from "../report/fixtures.ts";
import { cellsOf, listed, open, page, sheet, sites } from "./page.ts";

async function search(words) {
  await page.getByRole("searchbox").fill(words);
  return listed();
}

test("finds a beam by its id, and turns to its row", async () => {
  await open([hill(), spiral("s", 300, 140)]);
  expect(await search("S-13")).toEqual(["s"]);
  expect((await cellsOf("Beams found")).map(([id]) => id)).toEqual(["s-13"]);
  await search("ll-2");
  expect(await cellsOf("Beams found")).toEqual([["hill-2", "hill", "180°, 200° wide, 1,000 m"]]);
  await search("s-130");
  await page.getByRole("link", { name: "s-130" }).click();
  await expect.poll(() => page.locator("tr.lit th").allTextContents()).toEqual(["s-130"]);
});

test.each([
  ["sites planned apart", undefined],
  ["a network", networkOf()],
])("finds each of %s by every status that it is shown with", async (_, network) => {
  const [mast, planned] = hill("open");
  const bad = [{ kind: "invalid", id: "bad", clientIds: ["p"] }, failed("bad", ["p"])];
  const pairs = [
    withUnserved("a", { limit: 1 }),
    [mast, { ...planned, status: "feasible", lowerBound: 2 }],
    bad,
    spare("b"),
    spare("c", 1),
  ];
  await open(pairs, { network, previous: [planned] });
  const shown = await cellsOf("Sites");
  expect(shown).toHaveLength(5);
  for (const [id, status, ...rest] of shown) {
    await search("");
    const tags = await sheet(id).locator("header .tag, tr[data-group] .tag.plain").allInnerTexts();
    for (const words of [status, ...tags, rest.at(-1)]) {
      const found = await search(words);
      expect([found.includes(id), found.length < shown.length], `${id}: ${words}`).toEqual([true, true]);
    }
  }
  for (const key of await page.locator(".sites .legend > span").allInnerTexts())
    expect(await search(key), key).not.toEqual([]);
  expect(await search("not proven least")).toEqual(["open"]);
  expect(await search("proven")).toEqual(["a"]);
  expect(await search("unused")).toEqual(["b", "c"]);
});

test("lists those who are left out, apart from the unreachable, on a sheet and across masts", async () => {
  await open([withUnserved("a", { far: 1, budget: 2, limit: 1 }), withUnserved("b", { budget: 1 }), hill()]);
  expect(await cellsOf("Left out by the budget at a")).toEqual([
    ["a/budget/0", "37°, 501 m"],
    ["a/budget/1", "74°, 502 m"],
  ]);
  expect(await cellsOf("Left out by the limits at a")).toEqual([
    ["a/limit/0", "111°, 503 m", "the overlap limit of 1 leaves no room for it"],
  ]);
  expect(await cellsOf("Unreachable at a")).toHaveLength(1);
  expect((await cellsOf("Sites"))[0].slice(-2)).toEqual(["3", "1"]);
  for (const drawing of [sheet("a").locator(".plot"), page.locator(".overview")]) {
    const marks = await drawing
      .locator(".waiting")
      .evaluateAll((paths) => paths.map((path) => path.getAttribute("d").split("M").length - 1));
    expect([marks[0], marks[1] >= 2]).toEqual([1, true]);
  }
  expect(await page.locator(".sites .legend").innerText()).toMatch(
    /unreachable.*by the budget.*by the limits/s,
  );
  expect(await search("left out")).toEqual(["a", "b"]);
  expect((await cellsOf("Clients found")).map(([id]) => id).sort()).toEqual([
    "a/budget/0",
    "a/budget/1",
    "a/limit/0",
    "b/budget/0",
  ]);
  expect(await search("left out by the limits")).toEqual(["a"]);
});

test.each([
  ["not needed", "not built", { far: 1 }],
  ["not built", "not needed", { budget: 1 }],
  ["not built", "not needed", { limit: 1 }],
])("a bare mast is %s everywhere, and never %s, with %j", async (word, other, unserved) => {
  await open([withUnserved("a", unserved), spare("bare"), spare("kept", 2)], { network: networkOf() });
  expect(await page.locator(".tile", { hasText: "Masts in use" }).innerText()).toMatch(
    new RegExp(`1 of 3\\s+1 ${word}, 1 idle`),
  );
  expect((await cellsOf("Sites")).map(([, status]) => status)).toEqual(["in use", word, "idle"]);
  expect(await page.locator(".sites .legend").innerText()).toMatch(
    new RegExp(`mast ${word}.*mast idle`, "s"),
  );
  expect(await page.locator(".card:has(.names)").allTextContents()).toEqual([
    `1 mast ${word}bare`,
    expect.stringMatching(/^1 mast idlekept/),
  ]);
  expect(await page.locator(".sheet header .tag").allInnerTexts()).toEqual([
    "✓ least for its clients",
    word,
    "idle",
  ]);
  expect(await page.locator("body").innerText()).not.toContain(other);
});

test("changing units leaves the open mast, its lists, its scale and the map as they were", async () => {
  await open([...sites(20), withUnserved("ridge", { far: 40 })], { hash: "#site=ridge&client=ridge/served" });
  const ridge = sheet("ridge");
  await ridge.getByText("40 clients unreachable").click();
  await ridge.getByRole("button", { name: "Next" }).click();
  await ridge.getByRole("combobox").selectOption("logarithmic");
  await page.getByRole("button", { name: "Zoom in" }).click();
  const masts = () =>
    page.locator(".overview .mast").evaluateAll((paths) => paths.map((path) => path.getAttribute("d")));
  const zoomed = await masts();

  await page.getByRole("combobox", { name: "Units" }).selectOption("imperial");
  expect(await listed()).toContain("ridge");
  expect(await ridge.getByRole("combobox").inputValue()).toBe("logarithmic");
  expect(await masts()).toEqual(zoomed);
  const text = await ridge.innerText();
  expect(text).toMatch(
    /2,953 ft from the mast.*3.109 mi away, beyond the longest range of 3.107 mi.*16–30 of 40/s,
  );
  expect(text + (await page.locator(".map").innerText())).not.toMatch(/\d k?m\b/);
});
