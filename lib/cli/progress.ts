import cliProgress from "cli-progress";

/** Progress on standard error: a bar on a terminal, and in a log a line for each quarter of each phase. */
export class Progress {
  readonly #bar = new cliProgress.SingleBar({
    stream: process.stderr,
    format: "{phase} {bar} {count} {duration_formatted}",
    barCompleteChar: "█",
    barIncompleteChar: "░",
    barsize: 30,
    clearOnComplete: true,
    // Leaves the terminal's own settings alone, so that an interrupt has nothing to restore.
    linewrap: true,
    gracefulExit: false,
  });
  #logged = "";

  /** A total of 0 means that it is not known yet. */
  show(phase: string, done: number, total: number, unit = "tasks"): void {
    const count = total > 0 ? `${done}/${total} ${unit}` : "";
    if (process.stderr.isTTY) {
      if (!this.#bar.isActive) this.#bar.start(1, 0, { phase, count });
      this.#bar.update(done / (total || 1), { phase, count });
      return;
    }
    const milestone = `${phase} ${Math.floor((4 * done) / total)}`;
    if (milestone !== this.#logged) console.error(`${phase} ${count}`.trim());
    this.#logged = milestone;
  }

  say(line: string): void {
    this.stop();
    console.error(line);
  }

  stop(): void {
    this.#bar.stop();
  }
}
