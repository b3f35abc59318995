/** What each command's help ends with. */
import type { Command } from "commander";

/** By the command's name, what each example does and its arguments. Those that need no cloud run in turn. */
export const EXAMPLES: Record<string, [what: string, args: string][]> = {
  beamplan: [
    ["Write a small network to start from", "init my-network"],
    ["Plan it, and then open plan/report.html", "solve my-network --out plan"],
    ["See a command's flags, and more examples", "solve --help"],
  ],
  init: [["Write my-network/, with a catalog, masts and clients", "init my-network"]],
  solve: [
    ["Plan a folder of settings, masts and clients, and write the reports", "solve my-network --out plan"],
    [
      "One mast, whose antenna reaches 3 km when it is 60° wide",
      "solve my-network/clients.csv --site 43.62,-96.12 --width 60 --range 3km --min-width 10",
    ],
    ["Leave 5° for aiming, and share out four channels", "solve my-network --margin 5 --channels 4"],
    ["Serve the most clients with three antennas", "solve my-network --budget 3"],
    [
      "Find which masts to rent, at 2,000 each and 400 for a beam",
      "solve my-network --minimize cost --mast-cost 2000 --beam-cost 400",
    ],
    ["Next month, turn as few antennas as possible", "solve my-network --previous plan --out next-plan"],
  ],
  inspect: [["See which column is taken for what", "inspect my-network/clients.csv"]],
  batch: [
    ["Plan on all cores; after an interruption, the same command resumes", "batch my-network --out plan"],
  ],
  verify: [["Check a plan against its input", "verify my-network plan"]],
  submit: [
    ["Plan in the cloud, and wait for the end", "submit my-network --bucket my-bucket --wait"],
    ["Have it planned again every night", "submit my-network --bucket my-bucket --nightly"],
  ],
  status: [["List the runs that failed", "status --bucket my-bucket --state failed"]],
  download: [["Fetch the newest run's reports", "download latest --bucket my-bucket --out plan"]],
  retry: [["Try the newest run's failed tasks again", "retry latest --bucket my-bucket --wait"]],
  cancel: [["Stop the newest run", "cancel latest --bucket my-bucket"]],
  nightly: [["Plan one export now", "nightly my-network --bucket my-bucket --wait"]],
  exports: [
    ["List what is planned every night", "exports --bucket my-bucket"],
    ["Stop planning one of them", "exports remove my-network --bucket my-bucket"],
  ],
};

export function addExamples(program: Command): void {
  for (const command of [program, ...program.commands]) {
    const examples = EXAMPLES[command.name()]?.map(([what, args]) => `  # ${what}\n  beamplan ${args}`);
    if (examples) command.addHelpText("after", `\nExamples:\n${examples.join("\n\n")}`);
  }
}
