// Runs before the npm scripts, on whatever Node started npm, so it is plain JavaScript with no imports to install.
import { execSync } from "node:child_process";
import { statSync } from "node:fs";

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const installed = changed("node_modules/.package-lock.json") >= changed("package-lock.json");

// Installing builds too, through the `prepare` script. Standard output is left to the script that follows.
execSync(installed ? "npm run --silent build" : "npm ci --include=dev", { stdio: ["ignore", 2, 2] });
