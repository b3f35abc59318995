/** The AWS SDK drops old Nodes in minor releases, of packages that it names by range. So dist/ holds its own copy. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./cli.ts";

const text = (path) => readFileSync(join(ROOT, path), "utf8");
const isSdk = (name) => /@(aws-sdk|smithy|aws-crypto|aws)\//.test(name);
const { packages } = JSON.parse(text("package-lock.json"));

test("installing the package installs no part of the SDK, and its code imports none", () => {
  expect(Object.keys(packages).filter((path) => isSdk(path) && !packages[path].dev)).toEqual([]);
  const chunks = readdirSync(join(ROOT, "dist")).filter((name) => name.endsWith(".js"));
  const importing = /\b(from\s*|import\()"@(aws-sdk|smithy)\//;
  expect(chunks.filter((name) => importing.test(text(`dist/${name}`)))).toEqual([]);
});

test("every part of the SDK that is bundled runs on the oldest Node that the package admits", () => {
  const major = (range) => Number(/^>=\s*(\d+)/.exec(range)[1]);
  const bundled = [...text("dist/THIRD-PARTY-LICENSES.txt").matchAll(/^== (\S+) /gm)].map(([, name]) => name);
  expect(bundled).toContain("@aws-sdk/client-s3");
  const needs = bundled.filter(isSdk).map((name) => packages[`node_modules/${name}`].engines?.node ?? ">=0");
  expect(Math.max(...needs.map(major))).toBeLessThanOrEqual(major(packages[""].engines.node));
});
