interface Kept<Value> {
  value: Value;
  bytes: number;
  /** Since the last time that it was next to go. */
  used: boolean;
}

/** Keeps what was used lately, within a number of bytes. One entry stays however large it is. */
export class Cache<Key, Value> {
  readonly #entries = new Map<Key, Kept<Value>>();
  readonly #limit: number;
  #bytes = 0;

  constructor(limit: number) {
    this.#limit = limit;
  }

  get(key: Key): Value | undefined {
    const entry = this.#entries.get(key);
    if (entry) entry.used = true;
    return entry?.value;
  }

  /** Adds an entry and drops none, for a caller that needs several at once. */
  hold(key: Key, value: Value, bytes: number): void {
    this.#bytes += bytes - (this.#entries.get(key)?.bytes ?? 0);
    this.#entries.set(key, { value, bytes, used: true });
  }

  /** Goes through the entries from the oldest. One that was used goes to the back, and any other is dropped. */
  trim(): void {
    for (const [key, entry] of this.#entries) {
      if (this.#bytes <= this.#limit || this.#entries.size === 1) return;
      this.#entries.delete(key);
      if (entry.used) this.#entries.set(key, { ...entry, used: false });
      else this.#bytes -= entry.bytes;
    }
  }

  /** The entry, which is made if there is none. */
  keep(key: Key, bytes: number, make: () => Value): Value {
    const kept = this.get(key);
    if (kept !== undefined) return kept;
    // Room is made first, so that the new entry is not the one to go.
    this.#bytes += bytes;
    this.trim();
    const value = make();
    this.#entries.set(key, { value, bytes, used: true });
    return value;
  }
}
