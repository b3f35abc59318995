/** A xorshift generator with a fixed seed. It is whole-number arithmetic, so every machine draws the same. */
export class Random {
  private state = 0x2545f491;

  /** In [0, 1). */
  uniform(): number {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return (this.state >>> 0) / 0x1_0000_0000;
  }

  below(limit: number): number {
    return Math.floor(this.uniform() * limit);
  }

  pick<Item>(items: ArrayLike<Item>): Item {
    return items[this.below(items.length)];
  }

  shuffle<Item>(items: Item[]): Item[] {
    for (let end = items.length; end > 1; end--) {
      const place = this.below(end);
      const item = items[place];
      items[place] = items[end - 1];
      items[end - 1] = item;
    }
    return items;
  }
}
