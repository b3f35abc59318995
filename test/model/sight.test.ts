import { expect, test } from "vitest";
import { describeSight } from "../../lib/model/sight.ts";

const UNKNOWN = "The terrain lacks some of the ground under 2 links, which are planned as if clear.";

test.each([
  [3, 0, 0, "Every link has a line of sight."],
  [3, 0, 1, "Every link has a line of sight. The ground hides 1 of the unreachable clients."],
  [0, 0, 1, "The ground hides 1 of the unreachable clients."],
  [0, 0, 0, ""],
  [3, 2, 0, `${UNKNOWN} The others have a line of sight.`],
  [2, 2, 0, UNKNOWN],
])(
  "with %i links, %i unchecked and %i hidden, only links that exist are spoken of",
  (links, unchecked, hidden, text) => {
    expect(describeSight({ hidden, unchecked }, links)).toBe(text);
  },
);
