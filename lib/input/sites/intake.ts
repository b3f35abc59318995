/** Reads each file's clients, and notes which site each goes to. */
import { discard } from "../formats/inflated.ts";
import type { RawTable } from "../formats/raw-table.ts";
import { checkLimit, containable } from "../limits.ts";
import { Log } from "../log.ts";
import type { Draft, ParsedFile } from "../parsed-file.ts";
import { asksForRectangles } from "../settings/precedence.ts";
import { openClients, readClients, readPointRows } from "../tables/clients.ts";
import { refuseIfWorldsApart } from "./astray.ts";
import { findHomes, type Homed } from "./homes.ts";
import { impliedSite, Scope, type Scopes } from "./scope.ts";
import type { Contribution } from "./site-clients.ts";

const TRIAL_ROWS = 1000;

interface Options {
  /** Whether each client keeps its place in the upload. */
  hasRanks: boolean;
  mayBeAstray: boolean;
}

export class Intake {
  readonly contributions = new Map<Draft, Contribution[]>();
  /** The first file whose loose clients each scope is there for. */
  readonly served = new Map<Scope, ParsedFile>();
  /** Sites that exist only as names in a column. */
  readonly #named = new Map<string, Draft>();
  readonly #scopes: Scopes;
  readonly #options: Options;
  readonly #log: Log;
  #clientsRanked = 0;

  constructor(scopes: Scopes, options: Options, log: Log) {
    this.#scopes = scopes;
    this.#options = options;
    this.#log = log;
  }

  /** Adds all of a file's clients, or throws and adds none. */
  add(parsed: ParsedFile): void {
    const homed = parsed.drafts.flatMap((draft) => this.#readOwnClients(draft, parsed));
    const scope = parsed.tables.clients.length > 0 ? this.#scopes.of(parsed) : this.#scopes.all;
    for (const raw of parsed.tables.clients) homed.push(...this.#readLooseClients(raw, parsed, scope));
    const isUsable =
      homed.some(({ members }) => members.size > 0) || parsed.drafts.some(({ points }) => points);
    if (!isUsable && parsed.tables.clients.length > 0)
      throw this.#log.nothingUsable(parsed.file, parsed.tables.clients);

    for (const from of homed) {
      if (this.#options.hasRanks)
        from.ranks = new Uint32Array(from.ids.length).map(() => this.#clientsRanked++);
      for (const [draft, members] of from.members) {
        const contributions = this.contributions.get(draft) ?? [];
        contributions.push({ parsed, from, members });
        this.contributions.set(draft, contributions);
      }
    }
    if (scope.kind !== "open" && !this.served.has(scope)) this.served.set(scope, parsed);
  }

  #readOwnClients(draft: Draft, parsed: ParsedFile): Homed[] {
    const raw = draft.clients;
    if (!raw) return [];
    try {
      const table = openClients(raw, parsed, this.#log);
      const clients = readClients(table, { hasPositions: Boolean(draft.position) });
      const nowhere = { named: () => undefined, create: () => draft };
      const homed = findHomes(clients, new Scope("listed", [draft]), nowhere, this.#log);
      draft.fault ??= homed.fault;
      if (homed.members.size === 0) throw this.#log.nothingUsable(raw.file, [raw]);
      // To be listed inside a site is to name it.
      return [{ ...homed, loose: undefined }];
    } catch (error) {
      draft.fault ??= containable(error);
      return [];
    }
  }

  #readLooseClients(raw: RawTable, parsed: ParsedFile, scope: Scope): Homed[] {
    const table = openClients(raw, parsed, this.#log);
    const points = asksForRectangles(parsed.layers) && readPointRows(table);
    if (points) {
      if (points.x.length > 0) impliedSite(parsed, undefined, raw.file).points = points;
      return [];
    }
    const named = (name: string) => this.#scopes.all.named(name);
    let own: Draft | undefined;
    const create = (name?: string): Draft => {
      if (name === undefined) {
        own ??= impliedSite(parsed, undefined, raw.file);
        return own;
      }
      const draft = this.#named.get(name) ?? impliedSite(parsed, name, raw.file);
      checkLimit("sites", this.#named.set(name, draft).size, raw.file);
      return draft;
    };
    const isSite = (name: string) => Boolean(scope.named(name) ?? named(name));
    const clients = readClients(table, { hasPositions: scope.placed.length > 0, isSite });
    if (clients.ids.length > 10 * TRIAL_ROWS) {
      // Swapped columns would have a million rows rejected one by one, so the opening rows are tried first.
      const trial = { ...clients, ids: clients.ids.first(TRIAL_ROWS) };
      const { fault } = findHomes(trial, scope, { named, create }, new Log());
      if (fault) throw fault;
      if (!this.#options.mayBeAstray && !clients.siteNames) refuseIfWorldsApart(clients, scope, raw.file);
    }
    const homed = findHomes(clients, scope, { named, create }, this.#log);
    if (homed.fault) throw homed.fault;
    if (raw.text) discard(raw.text.bytes);
    return [homed];
  }
}
