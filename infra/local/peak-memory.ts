import { existsSync, readFileSync } from "node:fs";

const STATUS = "/proc/self/status";

/** The most that this process has held. On Linux `maxRSS` starts at the parent's size, and so is not used there. */
export function peakMegabytes(): number {
  const own = existsSync(STATUS) ? /^VmHWM:\s*(\d+)/m.exec(readFileSync(STATUS, "utf8"))?.[1] : undefined;
  return Number(own ?? process.resourceUsage().maxRSS) / 1024;
}
