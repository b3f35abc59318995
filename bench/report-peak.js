// Preloaded into a measured process: its last words are its peak memory in MB.
import { isMainThread } from "node:worker_threads";

if (isMainThread) process.on("exit", () => console.error(process.resourceUsage().maxRSS / 1024));
