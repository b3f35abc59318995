import { readFileSync } from "node:fs";

/** The most that a process has held, where the system tells: on Linux, and while the process lives. */
export function peakMegabytesOf(pid: number): number | undefined {
  try {
    const kilobytes = /^VmHWM:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1];
    return kilobytes === undefined ? undefined : Number(kilobytes) / 1024;
  } catch {
    return undefined;
  }
}

/** The most that this process has held. On Linux `maxRSS` starts at the parent's size, and so is not used there. */
export function peakMegabytes(): number {
  return peakMegabytesOf(process.pid) ?? process.resourceUsage().maxRSS / 1024;
}
