/** A large site's beams list their clients as any do, but the strings are made only if something reads a list. */
import type { Ids } from "./ids.ts";
import type { Beam } from "./result.ts";

/** A smaller site's strings cost little, and a plain property is easier to look at. */
const MANY_CLIENTS = 50_000;

const unread = new WeakMap<Beam, () => Uint8Array>();

/** `owners` has the index of each client's beam, or -1. */
export function withClients(settings: Omit<Beam, "clients">[], ids: Ids, owners: Int32Array): Beam[] {
  const dealt = once(() => ids.dealt(owners, settings.length));
  if (ids.length < MANY_CLIENTS)
    return settings.map((setting, index) => ({ ...setting, clients: dealt()[index] }));
  const printed = once(() => ids.jsonLists(owners, settings.length));
  return settings.map((setting, index) => {
    const beam = {
      ...setting,
      get clients(): string[] {
        unread.delete(beam);
        return dealt()[index];
      },
      set clients(others: string[]) {
        unread.delete(beam);
        dealt()[index] = others;
      },
    };
    unread.set(beam, () => printed()[index]);
    return beam;
  });
}

/** A beam's clients as the bytes of a JSON list, unless they have been read as strings, and so may have been changed. */
export function unreadClients(beam: Beam): Uint8Array | undefined {
  return unread.get(beam)?.();
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= make();
    return value;
  };
}
