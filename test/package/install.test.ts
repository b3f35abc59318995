/** The package as others get it. It installs from the registry, so it is apart from `npm test`. */
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, expect, it } from "vitest";

const root = mkdtempSync(join(tmpdir(), "beamplan-package-"));
afterAll(() => rmSync(root, { recursive: true }));

// Without this checkout's tools, `node` is the machine's own and not the Node 24 that the npm scripts use.
const PATH = process.env.PATH.split(delimiter)
  .filter((entry) => !entry.includes("node_modules"))
  .join(delimiter);
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("npm_"))),
  PATH,
};
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

let tarball: string | undefined;

/** Packed in a fresh clone of the last commit, where nothing is installed or built. */
function packed() {
  const clone = join(root, "clone");
  run(root, "git", "clone", "--quiet", resolve("."), clone);
  return join(root, JSON.parse(run(clone, "npm", "pack", "--json", "--pack-destination", root))[0].filename);
}

const sources = {
  tarball: () => {
    tarball ??= packed();
    return tarball;
  },
  git: () => `git+${pathToFileURL(resolve("."))}`,
};

it.each(Object.keys(sources))(
  "installed from a %s, it takes init to a report, runs a batch and serves as a library, without the CDK",
  (kind) => {
    const project = join(root, kind);
    mkdirSync(project);
    writeFileSync(join(project, "package.json"), '{ "type": "module" }');
    run(project, "npm", "install", sources[kind]());
    expect(
      ["aws-cdk-lib", "constructs"].filter((name) => existsSync(join(project, "node_modules", name))),
    ).toEqual([]);

    const beamplan = (...args) => run(project, join(project, "node_modules/.bin/beamplan"), ...args);
    const [, next] = /^ {2}beamplan (.*)$/m.exec(beamplan("init"));
    expect(beamplan(...next.split(" "))).toMatch(/beams cover 40 clients\. That is optimal/);
    expect(readFileSync(join(project, "plan/report.html"), "utf8")).toContain("water-tower");
    expect(beamplan("verify", "my-network", "plan")).toMatch(/^OK/);

    const installed = join(project, "node_modules/beamplan");
    const carried = run(".", "git", "ls-tree", "-r", "--name-only", "HEAD", "docs", "examples")
      .trim()
      .split("\n");
    expect(carried.filter((path) => !existsSync(join(installed, path)))).toEqual([]);

    beamplan("batch", join(installed, "examples/valley"), "--out", "out");
    const { sites, network } = JSON.parse(readFileSync(join(project, "out/result.json"), "utf8"));
    expect(sites.map(({ status }) => status)).toEqual(new Array(7).fill("optimal"));
    expect(network.count).toBeLessThan(network.nearestCount);

    // The documented example, checked against the published types and then run.
    const [, example] = /```js\n(.*?)```/s.exec(readFileSync("docs/library.md", "utf8"));
    writeFileSync(join(project, "example.js"), example);
    run(
      project,
      resolve("node_modules/.bin/tsc"),
      "--checkJs",
      "--noEmit",
      "--strict",
      "--module",
      "nodenext",
      "example.js",
    );
    expect(run(project, "node", "example.js")).toBe("optimal 2\n[]\n");
  },
);

it("with the CDK beside it, the construct synthesizes in another app, bundles and all", () => {
  const project = join(root, "construct");
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  const peers = ["aws-cdk-lib", "constructs"].map(
    (name) => `${name}@${JSON.parse(readFileSync(`node_modules/${name}/package.json`, "utf8")).version}`,
  );
  run(project, "npm", "install", sources.tarball(), ...peers);

  const [, example] = /```ts\n(.*?)```/s.exec(readFileSync("docs/deploying.md", "utf8"));
  writeFileSync(
    join(project, "app.js"),
    `import { App, aws_iam as iam, aws_sqs as sqs, Stack } from "aws-cdk-lib";
    import { SqsSubscription } from "aws-cdk-lib/aws-sns-subscriptions";
    const app = new App({ outdir: "cdk.out" });
    const stack = new Stack(app, "Own");
    const myQueue = new sqs.Queue(stack, "Mine");
    const plannerRole = new iam.Role(stack, "Planner", { assumedBy: new iam.AccountRootPrincipal() });
    const exporterRole = new iam.Role(stack, "Exporter", { assumedBy: new iam.AccountRootPrincipal() });
    ${example}
    app.synth();`,
  );
  run(
    project,
    resolve("node_modules/.bin/tsc"),
    ..."--checkJs --noEmit --strict --skipLibCheck --module nodenext app.js".split(" "),
  );
  run(project, "node", "app.js");

  const { Resources } = JSON.parse(readFileSync(join(project, "cdk.out/Own.template.json"), "utf8"));
  const bundles = Object.values(Resources)
    .filter(({ Properties }) => Properties?.Runtime === "nodejs24.x" && Properties.Code.S3Key)
    .map(
      ({ Properties: { Code, Handler } }) =>
        `asset.${Code.S3Key.replace(".zip", "")}/${Handler.split(".")[0]}.mjs`,
    );
  expect(bundles.filter((bundle) => existsSync(join(project, "cdk.out", bundle)))).toHaveLength(4);
});
