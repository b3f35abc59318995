import { describe, expect, it } from "vitest";
import { clientsOf, file, idsBySite, kml, pin, read, readAtMast, refusal, zipOf } from "../../helpers.ts";

const square = (x, y, side) => [
  [x, y],
  [x + side, y],
  [x + side, y + side],
  [x, y + side],
  [x, y],
];
const feature = (type, coordinates, rest = {}) => ({
  type: "Feature",
  geometry: { type, coordinates },
  properties: null,
  ...rest,
});
const collection = (...features) => ({ type: "FeatureCollection", features });

describe("KML", () => {
  const ring = square(-73.92, 40.68, 0.002).join("\n");
  const building = `<Polygon><outerBoundaryIs><LinearRing><coordinates>${ring}</coordinates></LinearRing></outerBoundaryIs></Polygon>`;

  it("gives points and the centres of polygons, from nested folders", async () => {
    const body = `<Folder><name>A</name><Folder>${pin(" <![CDATA[R&D]]> ", "\n\t-73.91 , 40.69, 12\n")}</Folder>
      <Placemark id="p2"><MultiGeometry>${building}</MultiGeometry></Placemark></Folder>`;
    const { sites } = await readAtMast("a.kml", `\n  ${kml(body)}`);
    expect(clientsOf(sites[0])).toEqual([
      ["R&D", 40.69, -73.91],
      ["p2", 40.681, -73.919],
    ]);
  });

  it("reads extended data as columns", async () => {
    const data = `<ExtendedData><Data name="ID"><value>007</value></Data><SchemaData><SimpleData name="Mbps">2.5</SimpleData></SchemaData></ExtendedData>`;
    const text = kml(pin("a", "-73.91,40.69").replace("<Point>", `${data}<Point>`));
    const [{ clients }] = (await readAtMast("a.kml", text, { columns: { demand: "Mbps" } })).sites;
    expect([[...clients.ids], [...clients.demands]]).toEqual([["007"], [2.5]]);
  });

  it("lists lines and placemarks with no position", async () => {
    const body = [
      pin("a", "-73.91,40.69"),
      "<Placemark><LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark>",
      "<Placemark><LookAt><longitude>1</longitude><latitude>2</latitude></LookAt></Placemark>",
      pin("words", "west,north"),
    ];
    expect((await readAtMast("a.kml", kml(body.join("\n")))).rejected).toEqual([
      { file: "a.kml", line: 4, reason: "placemark 2: is a line, not a point or a polygon" },
      { file: "a.kml", line: 5, reason: "placemark 3: has no position" },
      { file: "a.kml", line: 6, reason: 'placemark 4: has coordinates that are not numbers: "west,north"' },
    ]);
  });

  it("expands no entity", async () => {
    const text = kml(pin("&name;", "-73.91,40.69")).replace(
      "<kml",
      '<!DOCTYPE kml [<!ENTITY name "x">]><kml',
    );
    expect(await refusal(readAtMast("a.kml", text))).toMatch(
      /^a\.kml, line 3: not valid XML \(undefined entity\)/,
    );
  });

  it("in a KMZ has any name, or is linked from within, and no link leads out", async () => {
    const link = (href) => `<NetworkLink><Link><href>${href}</href></Link></NetworkLink>`;
    const kmz = zipOf({
      "My Places.kml": kml(link("files/the%20rest.kml") + link("../elsewhere.kml")),
      "files/the rest.kml": kml(pin("a", "-73.91,40.69")),
      "files/icon.png": "",
    });
    const instance = await readAtMast("a.kmz", kmz);
    expect(idsBySite(instance)).toEqual({ site: ["a"] });
    expect(instance.warnings).toEqual([expect.stringContaining('"../elsewhere.kml" is not followed')]);
  });

  it("may give the sites", async () => {
    const sites = file("masts.kml", kml(pin("west", "10,5") + pin("east", "10.2,5")));
    expect(idsBySite(await read({ "a.csv": "id,lat,lon\na,5,10.19" }, {}, { sites }))).toEqual({
      west: [],
      east: ["a"],
    });
  });
});

describe("GeoJSON", () => {
  it("takes ids from properties, then the feature, and its position from the geometry alone", async () => {
    const map = collection(
      feature("Point", [-73.91, 40.69, 30], { id: 0 }),
      feature("Point", [-73.91, 40.69], { id: 1, properties: { id: "007", lat: 1, lon: 1 } }),
      feature("MultiPoint", [[-73.91, 40.69]], { properties: { name: "c", id: null } }),
      feature("Point", [-73.91, 40.69]),
    );
    const { sites } = await readAtMast("a.geojson", map);
    expect(clientsOf(sites[0])).toEqual(["0", "007", "c", "row-4"].map((id) => [id, 40.69, -73.91]));
  });

  it("finds the centre of area, with holes and across the antimeridian", async () => {
    // A square of side 2 less its north-east quarter has its centre five sixths of the way to the middle.
    const ell = feature("Polygon", [square(0, 0, 0.012), square(0.006, 0.006, 0.006).reverse()]);
    expect(clientsOf((await read({ "a.json": ell }, { site: { lat: 0, lon: 0 } })).sites[0])).toEqual([
      ["row-1", 0.005, 0.005],
    ]);
    const across = feature("MultiPolygon", [
      [
        [
          [179.999, 1],
          [-179.997, 1],
          [-179.997, 1.002],
          [179.999, 1.002],
        ],
      ],
    ]);
    const { sites } = await read({ "a.json": across }, { site: { lat: 1, lon: 180 } });
    expect(clientsOf(sites[0])).toEqual([["row-1", 1.001, -179.999]]);
  });

  it("lists what has no one position, by line", async () => {
    const features = [
      feature("Point", [-73.91, 40.69]),
      feature("LineString", [
        [1, 2],
        [3, 4],
      ]),
      { type: "Feature", geometry: null },
      feature("MultiPoint", [
        [1, 2],
        [3, 4],
      ]),
      feature("Point", [null, 2]),
    ];
    const text = `{"type": "FeatureCollection", "features": [\n${features.map((one) => JSON.stringify(one)).join(",\n")}]}`;
    expect(
      (await readAtMast("a.geojson", text)).rejected.map(({ line, reason }) => `${line} ${reason}`),
    ).toEqual([
      "3 features[1]: is a line, not a point or a polygon",
      "4 features[2]: has no position",
      "5 features[3]: has 2 points, and so no one position",
      '6 features[4]: has coordinates that are not numbers: "null, 2"',
    ]);
  });

  it("is projected only when it says so, or must be", async () => {
    const site = { lat: 0, lon: -75 };
    const projected = collection(feature("Point", [500_000, 0]));
    const named = {
      ...projected,
      crs: { type: "name", properties: { name: "urn:ogc:def:crs:EPSG::32618" } },
    };
    const cases = [
      [named],
      [projected, "EPSG:32618"],
      [collection(feature("Point", [-75, 0])), "EPSG:32618"],
    ];
    for (const [map, crs] of cases) {
      expect(clientsOf((await read({ "a.geojson": map }, { site, crs })).sites[0])).toEqual([
        ["row-1", 0, -75],
      ]);
    }
    expect(await refusal(read({ "a.geojson": projected }, { site }))).toContain("--crs");
  });
});
