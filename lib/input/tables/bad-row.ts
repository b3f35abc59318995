/** Thrown for a row that cannot be read. It is no Error, since a stack for each of a million rows is slow. */
export class BadRow {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}
