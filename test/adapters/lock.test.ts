import { spawn } from "node:child_process";
import { once } from "node:events";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { lockFolder } from "../../lib/adapters/lock.ts";
import { scratch } from "./scratch.ts";

const MODULE = new URL("../../lib/adapters/lock.ts", import.meta.url);

// The second is how a system with no abstract sockets does it.
test.each([process.platform, "darwin"])(
  "on %s, a lock lasts exactly as long as its holder",
  async (platform) => {
    const root = scratch({ "out/a": "", "other/a": "" });
    symlinkSync(join(root, "out"), join(root, "link"));
    const script = `const { lockFolder } = await import("${MODULE}");
    console.log(await lockFolder("out", "${platform}"));
    setInterval(() => {}, 1000);`;
    const holder = spawn(process.execPath, ["--input-type=module", "--eval", script], { cwd: root });
    onTestFinished(() => void holder.kill("SIGKILL"));
    expect(String(await once(holder.stdout, "data"))).toContain("true");
    const locks = (name) => lockFolder(join(root, name), platform);
    expect([await locks("out"), await locks("link"), await locks("other")]).toEqual([false, false, true]);

    holder.kill("SIGKILL");
    await once(holder, "exit");
    expect([await locks("out"), await locks("out")]).toEqual([true, true]);
  },
);
