/** Preloaded into a measured process: its last words are its peak memory in MB. */
import { isMainThread } from "node:worker_threads";
import { peakMegabytes } from "../infra/local/peak-memory.ts";

if (isMainThread) process.on("exit", () => console.error(peakMegabytes()));
