import { expect, test } from "vitest";
import { DiskSpool } from "../../lib/adapters/disk-spool.ts";
import { blocksOf, loaded } from "../../lib/model/bytes.ts";

const pieces = (...texts) => texts.map((text) => Buffer.from(text));
const textOf = (bytes) => Buffer.from(loaded(bytes)).toString();

async function* slowly(...texts) {
  for (const piece of pieces(...texts)) yield await piece;
}

test("keeps what fits in memory and the rest on disk, while downloads run side by side", async () => {
  const spool = new DiskSpool(6);
  const kept = [spool.keep(pieces("ab", "cd")), spool.keep(pieces("e", "fg", "h"))];
  const downloads = [spool.receive(5, slowly("ij", "klm")), spool.receive(3, slowly("n", "o", "p"))];
  kept.push(
    spool.keep(pieces("qrs")),
    ...(await Promise.all(downloads)),
    await spool.receive(2, slowly("tu")),
  );
  expect(kept.map(textOf)).toEqual(["abcd", "efgh", "qrs", "ijklm", "nop", "tu"]);
  expect(kept.map((bytes) => bytes instanceof Uint8Array)).toEqual([true, false, false, false, false, true]);
  expect(textOf(kept[3].subarray(1, 99).subarray(1))).toBe("klm");
  await expect(spool.receive(9, slowly("short"))).rejects.toThrow("after 5 of its 9 bytes");
  spool.close();
});

test("blocks give the bytes of chunks of both kinds, wherever those end", () => {
  const spool = new DiskSpool(0);
  const chunks = [3, 2 ** 20 - 3, 0, 2_500_000, 1].map((size, fill) => Buffer.alloc(size, `${fill}abc`));
  const mixed = chunks.map((chunk, place) => (place % 2 ? spool.keep([chunk]) : chunk));
  const blocks = Array.from(blocksOf(mixed), (block) => Buffer.from(block));
  expect(Buffer.concat(blocks).equals(Buffer.concat(chunks))).toBe(true);
  expect([...blocksOf([Buffer.alloc(0)])]).toEqual([]);
  spool.close();
});
