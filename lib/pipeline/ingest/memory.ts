/**
 * One function holds a whole site, and another all the reports. The limits on an upload count rows and bytes, and keep
 * both within the default memory while names are of a usual length and most rows are served. Any other upload is
 * refused here, at once and with the remedy, and not killed on every try.
 */
import { UsageError } from "../../model/errors.ts";
import { bearingBetween } from "../../model/geodesy.ts";
import { type AntennaSite, Frame, type Instance } from "../../model/instance.ts";
import { horizonOf } from "../../model/mast-index.ts";
import { sum } from "../../model/sum.ts";
import { counted, figure } from "../../model/wording.ts";

/** Of a function, with its code loaded. */
const IDLE_MB = 130;
/** Bytes for each client, for each byte of its id, and for each client that gets a reason in place of a beam. */
const PER_CLIENT = {
  task: { fixed: 350, id: 4.5, unreachable: 650 },
  /** With a previous plan. */
  comparingTask: { fixed: 375, id: 5.5, unreachable: 850 },
  aggregate: { fixed: 100, id: 2, unreachable: 250 },
};
/** Bytes for each rejected row, and for each character of its file's name and its reason. */
const PER_REJECTED = { fixed: 200, text: 4 };
/** A site's clients are sampled at this step, to tell how many are out of range. */
const SAMPLE_STEP = 1000;

export function checkMemory({ sites, rejected }: Instance, memoryMb: number, isCompared: boolean): void {
  const masts = sites
    .filter((site) => site.kind === "antenna")
    .map((site) => ({ site, far: outOfRange(site) }));
  const refuseOver = (bytes: number, subject: string, far: number, remedy: string): void => {
    const megabytes = Math.round(IDLE_MB + bytes / 2 ** 20);
    if (megabytes <= memoryMb) return;
    const hint =
      far > 0 ? ` About ${counted(far, "client")} are out of range, and each is listed with its reason.` : "";
    throw new UsageError(
      `${subject} would take about ${figure(megabytes)} MB of memory, and the service's functions have ` +
        `${figure(memoryMb)} MB.${hint} ${remedy}, or raise the stack's memoryMb.`,
    );
  };
  for (const { site, far } of masts) {
    const subject = `Site ${site.id}, with ${counted(site.clients.ids.length, "client")},`;
    const bytes = bytesFor(site, far, isCompared ? "comparingTask" : "task");
    refuseOver(bytes, subject, far, "Give it fewer clients or shorter ids");
  }
  refuseOver(
    sum(masts, ({ site, far }) => bytesFor(site, far, "aggregate")) +
      sum(
        rejected,
        ({ file, reason }) => PER_REJECTED.fixed + PER_REJECTED.text * (file.length + reason.length),
      ),
    rejected.length > 0 ? `The reports, with ${counted(rejected.length, "rejected row")},` : "The reports",
    sum(masts, ({ far }) => far),
    "Split the upload into several runs",
  );
}

function bytesFor({ id, clients }: AntennaSite, far: number, holder: keyof typeof PER_CLIENT): number {
  const { ids, fileNames = [""] } = clients;
  const per = PER_CLIENT[holder];
  // Each row of clients.csv names its site, its beam and its file.
  const names = 2 * id.length + (fileNames[0]?.length ?? 0);
  return ids.length * (per.fixed + names) + per.id * ids.bytes.length + per.unreachable * far;
}

function outOfRange(site: AntennaSite): number {
  const { frames, coordinates } = site.clients;
  const horizon = horizonOf(site);
  let far = 0;
  for (let client = SAMPLE_STEP - 1; horizon && client < frames.length; client += SAMPLE_STEP) {
    const place = { lat: coordinates[2 * client], lon: coordinates[2 * client + 1] };
    if (frames[client] === Frame.geographic && bearingBetween(horizon, place).distance > horizon.reach)
      far += SAMPLE_STEP;
  }
  return far;
}
