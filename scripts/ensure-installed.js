// Runs before the npm scripts, on whatever Node started npm, so it is plain JavaScript with no imports to install.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const installed = changed("node_modules/.package-lock.json") >= changed("package-lock.json");

// Installing builds too, through the `prepare` script. Standard output is left to the script that follows.
// npm's warnings are hidden, since on Node 20 it warns of tools that will run on the Node 24 it is installing.
if (!installed) console.error("Installing and building. This takes about a minute, once.");
// `npm pack --dry-run` hands its flag down, and needs a real install all the same.
const command = installed ? "npm run --silent build" : "npm ci --include=dev --no-dry-run --loglevel=error";
execSync(command, { stdio: ["ignore", 2, 2] });
