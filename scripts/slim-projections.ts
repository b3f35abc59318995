/** Esri's lists of coordinate systems are 15 MB. The bundles take only the fields in use, and the largest list compressed. */
import { readFileSync } from "node:fs";
import { brotliCompressSync, constants } from "node:zlib";
import type { Plugin } from "esbuild";

const FIELDS = ["wkid", "latestWkid", "description", "wkt"];

export const slimProjections: Plugin = {
  name: "slim-projections",
  setup(build) {
    build.onLoad({ filter: /pe_list_\w+\.json$/ }, ({ path, with: attributes }) => {
      const lists = JSON.parse(readFileSync(path, "utf8"));
      const json = JSON.stringify(lists, [...Object.keys(lists), ...FIELDS]);
      if (attributes.type === "json") return { contents: json, loader: "json" };
      const packed = brotliCompressSync(json, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } });
      const bytes = `Buffer.from("${packed.toString("base64")}", "base64")`;
      return {
        contents: `module.exports = JSON.parse(require("node:zlib").brotliDecompressSync(${bytes}));`,
      };
    });
  },
};
