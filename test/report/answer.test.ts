import { expect, test } from "vitest";
import { solvedDirectly } from "../pipeline/network.ts";

const upload = {
  antenna: { catalog: [{ name: "horn", width: 30, range: 3000 }] },
  installed: [{ azimuth: 180, model: "horn" }],
  clients: [0, 30].map((azimuth) => ({ azimuth, distance: 500 })),
};

async function answer(settings) {
  const page = (await solvedDirectly({ ...upload, ...settings }))["report.html"];
  return page.slice(page.indexOf("<body>"), page.indexOf("<main>"));
}

test("a margin of 0 is a choice, so the page does not warn of tight beams", async () => {
  expect(await answer({})).toContain("1 beam has under 1° of margin, and would lose a client");
  expect(await answer({ margin: 0 })).not.toContain("would lose a client");
});

test("the page gives a count for bare masts only where that was worked out", async () => {
  expect(await answer({})).toContain("1 new, 1 installed (1 idle); 1 from bare masts");
  for (const settings of [{ timeLimit: 0 }, { assign: "best" }])
    expect(await answer(settings)).toContain("1 new, 1 installed (1 idle)</dd>");
});
