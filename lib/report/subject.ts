/** What the output files are made from: each site in turn, and then the run as a whole. */

import type { Spool } from "../model/bytes.ts";
import { hasChoiceOfMast, type Instance, type NetworkRules, type Site } from "../model/instance.ts";
import type { List } from "../model/list.ts";
import type { Reading } from "../model/reading.ts";
import type { ChannelsResult, NetworkResult, Rejected, SiteResult } from "../model/result.ts";
import type { Units } from "../model/units.ts";
import type { SiteChanges } from "./changes.ts";
import type { Measurements } from "./measurements.ts";
import type { FormerLinks } from "./moves.ts";
import type { Relief } from "./page/page-data.ts";
import type { SiteSummary } from "./summary.ts";

export interface RunTotals {
  sites: number;
  clients: number;
}

export interface SiteContext {
  /** The size of the whole run, which sets this site's share of the page. */
  totals: RunTotals;
  /** Whether the run has a previous plan, though that may lack this site. */
  compared: boolean;
  previous?: SiteResult;
  /** Its clients that the previous plan served from other sites. */
  arrivals?: FormerLinks[];
  /** Whether a later run may want the same reports with no changes in them. */
  mayRepeat?: boolean;
  /** Where its fragments are kept. Default: in memory. */
  spool?: Spool;
}

export interface SiteSubject {
  site: Site;
  result: SiteResult;
  summary: SiteSummary;
  measurements: Measurements;
  changes: SiteChanges;
  totals: RunTotals;
}

/** What the reports say of an upload as a whole. Survives JSON. */
export interface InputFacts {
  rejected: List<Rejected>;
  /** The input's only. Each site brings its own. */
  warnings: string[];
  /** Absent in a run that release 0.1.0 began. */
  readings?: Reading[];
  /** Those that hold for the whole upload. */
  settings?: RunSettings;
  /** Whether any client could go to another mast. */
  hasChoiceOfMast?: boolean;
  relief?: Relief;
}

/** Named as in a settings file. */
export interface RunSettings extends Partial<NetworkRules> {
  units?: Units;
}

export function inputFactsOf({ sites, rejected, warnings, readings, network, units }: Instance): InputFacts {
  const settings: RunSettings = { ...network, units };
  return { rejected, warnings, readings, settings, hasChoiceOfMast: hasChoiceOfMast(sites) };
}

/** What is known of a run beside its sites. */
export interface RunFacts extends InputFacts {
  title: string;
  network?: NetworkResult;
  channels?: ChannelsResult;
  compared: boolean;
  /** The sites that only the previous plan has. */
  removed?: SiteResult[];
}

export interface RunSubject extends RunFacts {
  sites: SiteSummary[];
  /** The names of the files written so far. */
  files: string[];
}
