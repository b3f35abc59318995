/** A large site's beams list their clients as any do, but the strings are made only if something reads the list. */
import { Ids } from "./ids.ts";
import type { Beam } from "./result.ts";

/** A smaller site's strings cost little, and a plain property is easier to look at. */
const MANY_CLIENTS = 50_000;

const unread = new WeakMap<Beam, () => Ids>();

/** The beam, serving these members of its site. */
export function withClients(setting: Omit<Beam, "clients">, ids: Ids, members: number[]): Beam {
  if (ids.length < MANY_CLIENTS) {
    const texts = ids.texts();
    return { ...setting, clients: members.map((member) => texts[member]) };
  }
  let texts: string[] | undefined;
  const own = () => Ids.select([{ from: ids, members }]);
  const beam = {
    ...setting,
    get clients(): string[] {
      unread.delete(beam);
      texts ??= own().texts();
      return texts;
    },
    set clients(others: string[]) {
      unread.delete(beam);
      texts = others;
    },
  };
  unread.set(beam, own);
  return beam;
}

/** What `JSON.stringify` gives for a beam's clients. */
export function clientsAsJson(beam: Beam): string {
  return unread.get(beam)?.().json() ?? JSON.stringify(beam.clients);
}
