import { type Command, Option } from "commander";
import { addUploadOptions } from "../upload-options.ts";
import { countUpTo } from "../values.ts";

// The actions bring the AWS SDK with them, so they load only when one is run.
const start = () => import("./start.ts");
const nightlySet = () => import("./exports.ts");
const inspect = () => import("./inspect.ts");

const WAIT = "wait for the end, and exit with 0 only if every site was solved";
const JSON_OUTPUT = "print JSON";
const RUN = "a run's id, or latest";
const STATES = ["running", "succeeded", "partial", "failed"];

export function addCloudCommands(program: Command): void {
  const add = (name: string, description: string, parent = program): Command =>
    parent
      .command(name)
      .description(description)
      .addOption(new Option("--bucket <name>", "the stack's bucket").env("BEAMPLAN_BUCKET"));

  const nightly = new Option("--nightly", "place the upload in the nightly set, and start nothing");
  const submit = add("submit", "upload files as one run in the cloud, and print its id")
    .argument("<path...>", "files, folders or a zip")
    .option("--wait", WAIT)
    .addOption(nightly.conflicts(["wait", "previous"]))
    .option(
      "--name <name>",
      "what to call the upload; in the nightly set, it replaces the export of that name",
    )
    .option(
      "--previous <result>",
      "a result.json, or its folder, to stay close to, and to report changes against",
    )
    .option("--json", JSON_OUTPUT)
    .action(async (paths, flags) => (await start()).submit(paths, flags));
  addUploadOptions(submit);

  add("status", "show one run in the cloud, or the recent ones")
    .argument("[run]", RUN)
    .addOption(new Option("--state <state>", "list only the runs in this state").choices(STATES))
    .option("--limit <count>", "list this many runs (default: 20)", countUpTo(999_999_999, ", 1 or more"))
    .option("--wait", WAIT)
    .option("--json", JSON_OUTPUT)
    .action(async (run, flags) => (await inspect()).status(run, flags));

  add("download", "fetch a run's reports")
    .argument("<run>", RUN)
    .option("--out <dir>", "where to write the reports")
    .option("--link", "print a link to report.html that anyone can open for up to a day")
    .option("--wait", "wait for the run to end first")
    .action(async (run, flags) => (await inspect()).download(run, flags));

  add("retry", "queue only what failed or is missing in a run")
    .argument("<run>", RUN)
    .option("--wait", WAIT)
    .option("--json", JSON_OUTPUT)
    .action(async (run, flags) => (await start()).retryRun(run, flags));

  add("cancel", "end a run now, and skip the tasks that have not started")
    .argument("<run>", RUN)
    .option("--json", JSON_OUTPUT)
    .action(async (run, flags) => (await start()).cancelRun(run, flags));

  add("nightly", "start the nightly re-optimization now")
    .argument("[name...]", "only these exports")
    .option("--wait", WAIT)
    .option("--json", JSON_OUTPUT)
    .action(async (names, flags) => (await start()).nightly(names, flags));

  const set = add("exports", "list the nightly set")
    .option("--json", JSON_OUTPUT)
    .action(async (flags) => (await nightlySet()).showExports(flags));
  add("remove", "take an export out of the nightly set, and forget its plans", set)
    .argument("<name>", "the export's name, or one of its files")
    .option("--json", JSON_OUTPUT)
    .action(async (name, _, command) => (await nightlySet()).removeExport(name, command.optsWithGlobals()));
}
