import { describe, expect, it } from "vitest";
import { readGeometry } from "../../../../lib/input/formats/maps/wkb.ts";
import {
  clientsOf,
  file,
  idsBySite,
  kml,
  MAST,
  pin,
  read,
  readAtMast,
  refusal,
  zipOf,
} from "../../helpers.ts";
import { dbf, encoded, geometry, geoPackage, shp } from "../writers.ts";

const A = [-73.91, 40.69];
const square = (x, y, size) => [
  [x, y],
  [x, y + size],
  [x + size, y + size],
  [x + size, y],
  [x, y],
];
const UTM_18 =
  'PROJCS["WGS_1984_UTM_Zone_18N",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],' +
  'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],' +
  'PARAMETER["False_Easting",500000.0],PARAMETER["Central_Meridian",-75.0],PARAMETER["Scale_Factor",0.9996],UNIT["Meter",1.0]]';
const ON_MERIDIAN = { site: { lat: 0, lon: -75 } };
const clientsIn = ({ sites }) => clientsOf(sites[0]);
const reasonsIn = ({ rejected }) => rejected.map(({ reason }) => reason);

describe("a shapefile", () => {
  const parts = { "a.shp": shp([[500_000, 0]]), "A.DBF": dbf([{ name: "a" }]), "a.prj": UTM_18, "a.shx": "" };

  it("is read loose or zipped, alone or among other files, with no word of its companions", async () => {
    const other = { "b.csv": "id,lat,lon\nb,0.01,-75" };
    for (const files of [
      parts,
      { "a.zip": zipOf(parts) },
      { "a.zip": zipOf(parts), ...other },
      { "a.shp": zipOf(parts), ...other },
    ]) {
      const instance = await read(files, ON_MERIDIAN);
      expect([clientsIn(instance)[0], instance.warnings]).toEqual([["a", 0, -75], []]);
    }
  });

  it("gives a polygon's centre, and lists what has no one position", async () => {
    const rings = [square(-74, 40, 0.006), square(-74, 40, 0.003).reverse()];
    const shapes = [{ rings }, { points: [A] }, { points: [A, A] }, { line: [A, A] }, null, A];
    const table = dbf(
      shapes.map((_, index) => ({ id: index })),
      { deleted: [5] },
    );
    const instance = await read({ "a.shp": shp(shapes), "a.dbf": table }, { site: MAST });
    expect(clientsIn(instance)).toEqual([
      ["0", 40.0035, -73.9965],
      ["1", 40.69, -73.91],
    ]);
    expect(reasonsIn(instance)).toEqual([
      "feature 3: has 2 points, and so no one position",
      "feature 4: is a line, not a point or a polygon",
      "feature 5: has no position",
    ]);
  });

  it.each([
    ["windows-1251", { "a.cpg": "ANSI 1251\r\n" }],
    ["iso-8859-5", { "a.cpg": "88595" }],
    ["ibm866", {}, { language: 0x26 }],
    ["koi8-r", {}, { language: 0x57 }, "koi8-r"],
  ])("has its names in %s", async (encoding, cpg, options, flag) => {
    const files = { "a.shp": shp([A]), "a.dbf": dbf([{ name: encoded("Иван", encoding) }], options), ...cpg };
    expect(idsBySite(await read(files, { site: MAST, encoding: flag }))).toEqual({ site: ["Иван"] });
  });

  it("says what is wrong with its parts", async () => {
    expect(await refusal(read({ ...parts, "a.prj": "" }, ON_MERIDIAN))).toContain("--crs");
    expect(await refusal(read({ ...parts, "A.DBF": dbf([{ a: 1 }, { a: 2 }]) }))).toContain(
      "1 shape, but its .dbf has 2 rows",
    );
    expect(await refusal(readAtMast("a.shp", shp([A]).subarray(0, 120)))).toContain("cut short");
    expect(await refusal(readAtMast("a.dbf", parts["A.DBF"]))).toContain("only a part of a shapefile");
    expect((await readAtMast("a.shp", shp([A]))).warnings[0]).toContain("has no .dbf");
  });

  it("yields its projection to --crs, with a warning, but not to a settings file", async () => {
    const flagged = await read(parts, { site: { lat: 0, lon: -69 }, crs: "EPSG:32619" });
    expect(clientsIn(flagged)).toEqual([["a", 0, -69]]);
    expect(flagged.warnings).toEqual([
      expect.stringMatching(/says that it is in .*18N, but is read in .*19N/),
    ]);
    expect((await read(parts, { ...ON_MERIDIAN, crs: "EPSG:32618" })).warnings).toEqual([]);
    expect(clientsIn(await read({ ...parts, "beamplan.json": { crs: "EPSG:32619" } }, ON_MERIDIAN))).toEqual([
      ["a", 0, -75],
    ]);
  });

  it("stays in degrees when --crs is for the table beside it", async () => {
    const sites = file("m.zip", zipOf({ "m.shp": shp([[-75, 0.01]]), "m.dbf": dbf([{ name: "hill" }]) }));
    const instance = await read({ "a.csv": "id,x,y\na,500000,0" }, { crs: "EPSG:32618" }, { sites });
    expect([instance.sites[0].position, clientsIn(instance)]).toEqual([
      { lat: 0.01, lon: -75 },
      [["a", 0, -75]],
    ]);
  });
});

describe("a GeoPackage", () => {
  it("gives its layers their roles by name, and passes over drawings and views", async () => {
    const layers = {
      coverage: [{ geom: geometry({ rings: [square(0, 0, 9)] }) }],
      homes: [{ name: "a", geom: geometry([500_000, 0]) }],
      Towers: [{ name: "hill", geom: geometry([500_000, 100]) }],
    };
    const more = "CREATE VIEW v AS SELECT * FROM homes; INSERT INTO gpkg_contents VALUES ('v', 'features')";
    const instance = await read({ "a.gpkg": geoPackage(layers, { code: 32618, more }) });
    expect([instance.sites.map(({ id }) => id), clientsIn(instance)]).toEqual([["hill"], [["a", 0, -75]]]);
    expect(instance.warnings.join()).toMatch(/#v: passed over, since it is a view.*#coverage: passed over/);
  });

  it("lists a geometry that is cut short", async () => {
    const homes = [
      { geom: geometry(A) },
      { geom: geometry(A).subarray(0, 20) },
      { geom: geometry({ line: [A, A] }) },
    ];
    expect(reasonsIn(await readAtMast("a.gpkg", geoPackage({ homes })))).toEqual([
      "feature 2: has coordinates that are not numbers",
      "feature 3: is a line, not a point or a polygon",
    ]);
  });

  describe("with curves", () => {
    const word = (value) => Buffer.from(Uint32Array.of(value).buffer);
    const typed = (type, parts) => Buffer.concat([Buffer.of(1), word(type), word(parts.length), ...parts]);
    // Thousandths of a degree from A.
    const at = ([x, y]) => Buffer.from(Float64Array.of(A[0] + x / 1000, A[1] + y / 1000).buffer);
    const curve =
      (type) =>
      (...xy) =>
        typed(
          type,
          xy.flatMap((x, index) => (index % 2 ? [] : at([x, xy[index + 1]]))),
        );
    const [line, arcs] = [curve(2), curve(8)];
    const ring = line(0, 0, 2, 0, 2, 4, 0, 4, 0, 0);
    const place = (body) => readGeometry(Buffer.concat([Buffer.from("GP\0\x01\0\0\0\0"), body]), "a").place();
    const halfDisc = 4 / (3 * Math.PI);

    it.each([
      ["a surface of straight sides", typed(12, [typed(3, [ring.subarray(5)])]), [1, 2]],
      ["a curved polygon of straight sides", typed(12, [typed(10, [ring])]), [1, 2]],
      ["a circle", typed(10, [arcs(0, 1, 2, 1, 0, 1)]), [1, 1]],
      ["half a disc", typed(10, [typed(9, [arcs(1, 0, 0, 1, -1, 0), line(-1, 0, 1, 0)])]), [0, halfDisc]],
      [
        "that, drawn clockwise",
        typed(10, [typed(9, [arcs(-1, 0, 0, 1, 1, 0), line(1, 0, -1, 0)])]),
        [0, halfDisc],
      ],
      [
        "a disc with a round hole",
        typed(10, [arcs(-2, 0, 2, 0, -2, 0), arcs(0, 0, 2, 0, 0, 0)]),
        [-1 / 3, 0],
      ],
      [
        "a point after a curve",
        typed(7, [arcs(0, 0, 1, 1, 2, 0), Buffer.concat([Buffer.of(1), word(1), at([5, 6])])]),
        [5, 6],
      ],
    ])("places %s", (_, body, expected) => {
      const thousandths = place(body).map((degrees, axis) => 1000 * (degrees - A[axis]));
      expect(thousandths).toEqual(expected.map((value) => expect.closeTo(value, 2)));
    });

    it("calls an open curve a line", () => {
      expect(place(typed(11, [arcs(0, 0, 1, 1, 2, 0)]))).toMatch(/is a line/);
    });
  });

  it("is refused if it is another database", async () => {
    const other = geoPackage({}, { more: "DROP TABLE gpkg_contents" });
    expect(await refusal(readAtMast("a.gpkg", other))).toContain("is not a whole GeoPackage");
  });
});

describe("GPX", () => {
  const track = '<trk><trkseg><trkpt lat="1" lon="2"><name>t</name></trkpt></trkseg></trk>';

  it("gives its waypoints, with their extensions, and names what it leaves", async () => {
    const point =
      '<wpt lat="40.69" lon="-73.91"><name>a</name><extensions><o:demand>3</o:demand></extensions></wpt>';
    const instance = await readAtMast("a.gpx", `<gpx>${point}\n<wpt lat="x" lon="1"/>${track}</gpx>`);
    expect([clientsIn(instance), instance.sites[0].clients.demands[0]]).toEqual([[["a", 40.69, -73.91]], 3]);
    expect(instance.rejected).toMatchObject([
      { line: 2, reason: 'waypoint 2: has coordinates that are not numbers: "x, 1"' },
    ]);
    expect(instance.warnings).toEqual([expect.stringContaining("not its 1 track")]);
  });

  it("is refused with only a track", async () => {
    expect(await refusal(readAtMast("a.gpx", `<gpx>${track}</gpx>`))).toContain(
      "has no waypoints, only 1 track",
    );
  });
});

describe("KML as tools write it", () => {
  const area = (coordinates) =>
    `<Placemark><name>a</name><Polygon><outerBoundaryIs><LinearRing><coordinates>${coordinates}</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>`;
  const folder = (name, body) => `<Folder><name>${name}</name>${body}</Folder>`;
  const data = (name, fields) =>
    `<Placemark><name>${name}</name><ExtendedData>${Object.entries(fields)
      .map(([key, value]) => `<Data name="${key}"><value>${value}</value></Data>`)
      .join("")}</ExtendedData></Placemark>`;

  it.each([
    "-73,91,40,69",
    "-73,91,40,69,0",
    "-73,91,40,69,12,5",
    "-73,91 40,69",
    "-73,91, 40,69, 0",
    "-73.91 40.69",
    "-73.91;40.69",
    "-73.91 40.69 5",
    "-73.91 , 40.69,\n0",
  ])("has a pin at %j", async (coordinates) => {
    expect(clientsIn(await readAtMast("a.kml", kml(pin("a", coordinates))))).toEqual([["a", 40.69, -73.91]]);
  });

  it.each([
    [",", ",", ""],
    [",", ", ", ",0"],
    [" ", " ", " 0"],
    [" ", "\n", ""],
    [",", " ", ",0", ","],
  ])("has a ring parted by %j and %j", async (within, between, height, mark = ".") => {
    const corners = square(-73.92, 40.68, 0.02).map((pair) =>
      pair.map((part) => part.toFixed(2).replace(".", mark)),
    );
    const ring = corners.map((pair) => pair.join(within) + height).join(between);
    expect(clientsIn(await readAtMast("a.kml", kml(area(ring))))).toEqual([["a", 40.69, -73.91]]);
  });

  it("has positions in its extended data, for all placemarks or for some", async () => {
    const bare = data("a", { Latitude: "40°41.4'N", Longitude: "-73,91" });
    expect(clientsIn(await readAtMast("a.kml", kml(bare)))).toEqual([["a", 40.69, -73.91]]);
    const pinned = data("b", { Latitude: 1, Longitude: 2 }).replace(
      "</name>",
      "$&<Point><coordinates>-73.9,40.7</coordinates></Point>",
    );
    expect(clientsIn(await readAtMast("a.kml", kml(bare + pinned)))).toEqual([
      ["a", 40.69, -73.91],
      ["b", 40.7, -73.9],
    ]);
  });

  it("has folders of masts and of clients, however they nest", async () => {
    const [hill, a] = [pin("hill", "-73.92,40.69"), pin("a", A.join())];
    for (const body of [
      folder("Existing towers (1)", hill) + folder("Customer sites", a),
      folder("MASTS", folder("North", hill + folder("Subscribers", a))),
      folder("Sites", hill) + a,
      folder("Pylônes", hill) + folder("Abonnés", a),
      folder("APs", hill) + folder("CPEs", a),
      `<Document><name>towers.kml</name>${hill}</Document>${a}`,
    ]) {
      expect(idsBySite(await read({ "a.kmz": zipOf({ "doc.kml": kml(body) }) }))).toEqual({ hill: ["a"] });
    }
    const sites = file("m.kml", kml(hill + folder("Clients", a)));
    expect(idsBySite(await read({ "b.csv": "id,lat,lon\nb,40.69,-73.91" }, {}, { sites }))).toEqual({
      hill: ["b"],
    });
    expect(idsBySite(await readAtMast("a.kml", kml(folder("Sites", a))))).toEqual({ site: ["a"] });
  });

  it("has a folder of sites that are clients, when the mast is given and no folder is named for them", async () => {
    const [sites, b] = [folder("Sites", pin("a", A.join())), pin("b", A.join())];
    expect(idsBySite(await readAtMast("a.kml", kml(sites + b)))).toEqual({ site: ["a", "b"] });
    expect(idsBySite(await readAtMast("a.kml", kml(sites + folder("Clients", b))))).toEqual({ site: ["b"] });
  });

  it("has fields that go by the names shown for them", async () => {
    const labelled = data("a", { field_1: 40.69, field_2: -73.91 })
      .replace('_1">', "$&<displayName>Latitude</displayName>")
      .replace('_2">', "$&<displayName>Longitude</displayName>");
    expect(clientsIn(await readAtMast("a.kml", kml(labelled)))).toEqual([["a", 40.69, -73.91]]);
  });

  it("has coverage beside its clients, and notes beside its masts, which are neither", async () => {
    const [coverage, house] = [0.02, 0.0002].map((size) => area(square(-73.92, 40.68, size).join(" ")));
    const masts = folder("Towers", pin("hill", "-73.92,40.69") + data("note", {}));
    const map = kml(masts + folder("Coverage", coverage) + house + pin("b", A.join()));
    const instance = await read({ "a.kml": map });
    expect(idsBySite(instance)).toEqual({ hill: ["a", "b"] });
    expect(reasonsIn(instance)).toEqual([
      "placemark 2: has no position",
      expect.stringMatching(/^placemark 3: .*square kilometre/),
    ]);
    expect((await readAtMast("a.kml", map)).warnings).toContain(
      'a.kml, folder "Towers": passed over, since a flag takes its place.',
    );
  });

  it("has a coverage polygon beside the mast, which is no second mast", async () => {
    const coverage = area(square(-73.92, 40.68, 0.02).join(" "));
    const withSites = (body) =>
      read({ "b.csv": "id,lat,lon\nb,40.69,-73.91" }, {}, { sites: file("m.kml", kml(body)) });
    const instance = await withSites(coverage + pin("hill", "-73.92,40.69"));
    expect([idsBySite(instance), reasonsIn(instance)]).toEqual([
      { hill: ["b"] },
      [expect.stringContaining("is a polygon among")],
    ]);
    expect((await withSites(coverage)).warnings).toContainEqual(
      expect.stringContaining("the centre of each is taken for a mast"),
    );
  });
});
