import fc from "fast-check";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { separation } from "../../../lib/model/angles.ts";
import { bearingBetween, destination } from "../../../lib/model/geodesy.ts";
import { footprint } from "../../../lib/report/maps/footprint.ts";
import { assembleReports, renderSite } from "../../../lib/report/reports.ts";
import { AWKWARD, beam, hill, plan, render, site, textOf } from "../fixtures.ts";

const edges = (ring) => ring.slice(1).map((to, index) => [ring[index], to]);

/** Positive when anticlockwise. Measured from the first vertex, to keep its digits. */
function area(ring) {
  const [x, y] = ring[0];
  return edges(ring).reduce((sum, [a, b]) => sum + (a[0] - x) * (b[1] - y) - (b[0] - x) * (a[1] - y), 0) / 2;
}

function holds(rings, { lat, lon }) {
  const x = ((lon + 540) % 360) - 180;
  const crossed = rings
    .flatMap(edges)
    .filter(([[x1, y1], [x2, y2]]) => y1 > lat !== y2 > lat && x < x1 + ((x2 - x1) * (lat - y1)) / (y2 - y1));
  return crossed.length % 2 === 1;
}

/** Each element's text, by its path. Throws on XML that is not well formed. */
function xmlTexts(xml) {
  const [texts, path, parser] = [{}, [], new SaxesParser()];
  parser.on("opentag", ({ name }) => path.push(name));
  parser.on("closetag", () => path.pop());
  parser.on("text", (text) => {
    const key = path.slice(2).join("/");
    texts[key] = [...(texts[key] ?? []), text];
  });
  parser.write(xml).close();
  return texts;
}

test("a footprint is closed, anticlockwise, within ±180°, and holds just what the beam covers", () => {
  const cases = fc.record({
    lat: fc.integer({ min: -75, max: 75 }),
    lon: fc.constantFrom(0, -74, 180, -180, 179.99, -179.99, 179.9),
    azimuth: fc.integer({ min: 0, max: 71 }).map((step) => 5 * step),
    width: fc.constantFrom(1, 30, 90, 180, 270, 350, 360),
    range: fc.constantFrom(5, 800, 5000, 60_000),
  });
  const property = fc.property(cases, ({ lat, lon, ...aim }) => {
    const mast = { lat, lon };
    const rings = footprint(mast, aim, 2);
    for (const ring of rings) {
      expect(ring.at(-1)).toEqual(ring[0]);
      expect(area(ring)).toBeGreaterThan(0);
      expect(Math.max(...ring.map(([x]) => Math.abs(x)))).toBeLessThanOrEqual(180);
      expect(Math.max(...edges(ring).map(([a, b]) => Math.abs(a[0] - b[0])))).toBeLessThan(180);
    }
    const probe = (turn, reach) => holds(rings, destination(mast, aim.azimuth + turn, reach * aim.range));
    for (const part of [-0.45, 0.01, 0.45]) {
      expect([probe(part * aim.width, 0.99), probe(part * aim.width, 1.01)]).toEqual([true, false]);
    }
    if (aim.width < 360) expect(probe(aim.width / 2 + 1, 0.5)).toBe(false);
  });
  fc.assert(property, { seed: 1, numRuns: 600 });
});

test("an arc's vertices lie at the beam's range along geodesics", () => {
  const mast = { lat: 65, lon: 20 };
  const [ring] = footprint(mast, { azimuth: 0, width: 90, range: 9000 }, 2);
  const bearings = ring.slice(1, -1).map(([lon, lat]) => bearingBetween(mast, { lat, lon }));
  expect(bearings).toHaveLength(46);
  bearings.forEach(({ azimuth, distance }, step) => {
    expect(Math.abs(distance - 9000)).toBeLessThan(0.1);
    expect(separation(azimuth, 45 - 2 * step)).toBeLessThan(0.001);
  });
});

test("the antimeridian cuts both horns off a wide beam that faces away from it", () => {
  expect(footprint({ lat: 0, lon: 179.99 }, { azimuth: 270, width: 300, range: 5000 }, 2)).toHaveLength(3);
});

test.each([89.99, -89.99])("a beam from latitude %d covers the pole", (lat) => {
  const mast = { lat, lon: 30 };
  const rings = footprint(mast, { azimuth: 0, width: 360, range: 5000 }, 2);
  expect(rings.map((ring) => area(ring) > 0)).not.toContain(false);
  for (const azimuth of [10, 100, 190, 280]) {
    expect([4500, 5500].map((reach) => holds(rings, destination(mast, azimuth, reach)))).toEqual([
      true,
      false,
    ]);
  }
});

test("beams.geojson has a feature for each beam of each site that has a position", () => {
  const bare = [site("bare", [], { position: { lat: 0, lon: 0 } }), plan("bare", [])];
  const files = render([bare, hill(), hill("lost", {}), hill("fiji", { position: { lat: -17, lon: 180 } })]);
  const { type, features } = JSON.parse(files["beams.geojson"]);
  expect(type).toBe("FeatureCollection");
  expect(features.map(({ geometry }) => geometry.type)).toEqual([
    ...Array(3).fill("Polygon"),
    ...Array(3).fill("MultiPolygon"),
  ]);
  expect(features[0].geometry.coordinates[0][0]).toEqual([-74, 40]);
  expect(features[0].properties).toEqual({
    site: "hill",
    beam: "hill-1",
    azimuth: 5,
    width: 40,
    range: 2000,
    state: "new",
    clients: 4,
    load: 4,
  });

  const kml = xmlTexts(files["beams.kml"]);
  expect(kml["Folder/name"]).toEqual(["bare", "hill", "fiji"]);
  expect(kml["Folder/Placemark/Polygon/outerBoundaryIs/LinearRing/coordinates"][0]).toBe(
    features[0].geometry.coordinates[0].join(" "),
  );
  for (const url of kml["Folder/Placemark/styleUrl"])
    expect(files["beams.kml"]).toContain(`<Style id="${url.slice(1)}">`);
});

/** The maps of one site, as they are in a run of that size. */
function mapsIn(totals, [mast, result]) {
  const sites = [renderSite(mast, result, { totals, compared: false })];
  return textOf(assembleReports({ title: "test", sites, rejected: [], warnings: [], compared: false }));
}

test("a footprint holds its clients, even those on its very edges", () => {
  const cases = fc.record({
    lat: fc.integer({ min: -750_000_000, max: 750_000_000 }).map((steps) => steps / 1e7),
    lon: fc.constantFrom(0, -73.9175432, 179.99),
    azimuth: fc.integer({ min: 0, max: 3599 }).map((step) => step / 10),
    width: fc.constantFrom(0.05, 1, 33, 90, 270, 360),
    range: fc.constantFrom(40, 800, 9000, 60_000),
    sites: fc.constantFrom(1, 1000),
  });
  const property = fc.property(cases, ({ lat, lon, azimuth, width, range, sites }) => {
    const turned = (part) => (azimuth + part * width + 360) % 360;
    const places = [
      ...Array.from({ length: 24 }, (_, step) => [turned(step / 23 - 0.5), range]),
      ...[0.05, 0.3, 0.55, 0.9].flatMap((reach) => [-0.5, 0.5].map((side) => [turned(side), reach * range])),
    ];
    const clients = places.map((place, n) => [`c${n}`, ...place]);
    const beams = [
      beam(
        "b",
        azimuth,
        width,
        range,
        clients.map(([id]) => id),
      ),
    ];
    const files = mapsIn({ sites, clients: 32 }, [
      site("s", clients, { position: { lat, lon } }),
      plan("s", beams),
    ]);
    const { type, coordinates } = JSON.parse(files["beams.geojson"]).features[0].geometry;
    const rings = type === "Polygon" ? coordinates : coordinates.flat();
    const outside = JSON.parse(files["client-map.geojson"]).features.filter(
      ({
        geometry: {
          coordinates: [lon, lat],
        },
      }) => !holds(rings, { lat, lon }),
    );
    expect(outside.map(({ properties }) => properties.client)).toEqual([]);
    expect(holds(rings, destination({ lat, lon }, azimuth, 1.01 * range))).toBe(false);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("the clients' maps have a point for each, with its beam or why it has none", () => {
  const files = render([hill("lost", {}), hill()]);
  const { features } = JSON.parse(files["client-map.geojson"]);
  expect(features).toHaveLength(8);
  expect(features[3]).toEqual({
    type: "Feature",
    properties: { site: "hill", client: "mast", beam: "hill-1", state: "served" },
    geometry: { type: "Point", coordinates: [-74, 40] },
  });
  expect(features[7].properties).toEqual({
    site: "hill",
    client: "far",
    state: "unreachable",
    reason: "no beam reaches 50 km",
  });
  const kml = xmlTexts(files["client-map.kml"]);
  expect(kml["Folder/Placemark/name"]).toEqual([...hill()[0].clients.ids]);
  expect(kml["Folder/Placemark/Point/coordinates"]).toEqual(
    features.map(({ geometry }) => geometry.coordinates.join()),
  );
  for (const url of kml["Folder/Placemark/styleUrl"])
    expect(files["client-map.kml"]).toContain(`<Style id="${url.slice(1)}">`);
});

test("in a large run a beam's clients are one feature, and the KML has only the unreachable", () => {
  const files = mapsIn({ sites: 1, clients: 100_001 }, hill());
  const { features } = JSON.parse(files["client-map.geojson"]);
  expect(features.map(({ properties, geometry }) => [properties.beam, geometry.coordinates.length])).toEqual([
    [undefined, 1],
    ["hill-1", 4],
    ["hill-2", 2],
    ["hill-3", 1],
  ]);
  expect(xmlTexts(files["client-map.kml"])["Folder/Placemark/name"]).toEqual(["1 client"]);
});

test("there are no maps when no site has a position", () => {
  expect(Object.keys(render([hill("hill", {})])).filter((name) => name.startsWith("beams."))).toEqual([
    "beams.csv",
  ]);
});

test("a user's text stays text in both maps", () => {
  const mast = site(AWKWARD, [[AWKWARD, 0, 50]], { position: { lat: 1, lon: 2 } });
  const files = render([[mast, plan(AWKWARD, [beam(AWKWARD, 0, 10, 100, [AWKWARD], { model: AWKWARD })])]], {
    title: AWKWARD,
  });
  expect(JSON.parse(files["beams.geojson"]).features[0].properties).toMatchObject({
    site: AWKWARD,
    model: AWKWARD,
  });
  const kml = xmlTexts(files["beams.kml"]);
  expect([...kml.name, ...kml["Folder/name"]]).toEqual(Array(2).fill(AWKWARD.replace("\u0001", "\ufffd")));
  // A viewer reads a description as HTML.
  expect(kml["Folder/Placemark/description"].join()).not.toContain("<");
  expect(xmlTexts(files["client-map.kml"])["Folder/Placemark/description"].join()).not.toContain("<");
  expect(JSON.parse(files["client-map.geojson"]).features[0].properties.client).toBe(AWKWARD);
});
