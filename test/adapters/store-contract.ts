import { expect, test } from "vitest";
import { loaded } from "../../lib/model/bytes.ts";

export const bodyOf = (...texts) => ({ chunks: texts.map((text) => Buffer.from(text)) });
export const textOf = (object) => object && Buffer.from(object.bytes).toString();

/** What the pipeline takes for granted of any store. */
export function storeContract(newStore) {
  test("reads back what was written, at its ETag and at no other", async () => {
    const store = await newStore();
    const key = "a/Zürich 1+1 %41.csv";
    expect(await store.get(key)).toBeUndefined();
    await store.put(key, bodyOf("one ", "two"));
    const { etag } = await store.get(key);
    expect(textOf(await store.get(key, etag))).toBe("one two");
    await store.put(key, bodyOf(""));
    expect(await store.get(key, etag)).toBeUndefined();
    expect(textOf(await store.get(key))).toBe("");
  });

  test("reads a range of the content that a listing named, and of no other", async () => {
    const store = await newStore();
    await store.put("a/key", bodyOf("0123456789"));
    const [{ etag }] = await store.list("a/");
    expect(textOf({ bytes: await store.getRange("a/key", etag, 7, 3) })).toBe("789");
    await store.put("a/key", bodyOf("something else"));
    expect(await store.getRange("a/key", etag, 7, 3)).toBeUndefined();
    expect(await store.getRange("a/other", etag, 7, 3)).toBeUndefined();
  });

  test.each([10, 2_500_000])(
    "opens an object of %d bytes, and writes parts of it to another",
    async (size) => {
      const store = await newStore();
      const bytes = Buffer.alloc(size, "0123456");
      await store.put("key", { chunks: [store.spool([bytes.subarray(0, 3), bytes.subarray(3)])] });
      const opened = await store.open("key");
      await store.put("copy", { chunks: [opened.subarray(2), opened.subarray(0, 2)] });
      const wanted = Buffer.concat([bytes.subarray(2), bytes.subarray(0, 2)]);
      expect(wanted.equals(loaded(await store.open("copy")))).toBe(true);
      expect(await store.open("none")).toBeUndefined();
    },
  );

  test("of several writers that want a free key, one wins", async () => {
    const store = await newStore();
    const won = await Promise.all(["0", "1", "2"].map((text) => store.putIf("key", bodyOf(text))));
    expect(won.filter(Boolean)).toHaveLength(1);
    expect(textOf(await store.get("key"))).toBe(String(won.indexOf(true)));
  });

  test("replaces only the content that a listing named", async () => {
    const store = await newStore();
    await store.put("a/key", bodyOf("old"));
    const [{ etag }] = await store.list("a/");
    expect(await store.putIf("a/key", bodyOf("newer"), etag)).toBe(true);
    expect(await store.putIf("a/key", bodyOf("stale"), etag)).toBe(false);
    expect(await store.putIf("a/other", bodyOf("stale"), etag)).toBe(false);
    expect(textOf(await store.get("a/key"))).toBe("newer");
  });

  test("lists by prefix, through folders", async () => {
    const store = await newStore();
    for (const key of ["a/b1", "a/b2/c", "a/c", "ab"]) await store.put(key, bodyOf("xy"));
    const listed = (await store.list("a/b")).map(({ key, size }) => [key, size]);
    expect(listed.sort()).toEqual([
      ["a/b1", 2],
      ["a/b2/c", 2],
    ]);
    expect(await store.list("none/")).toEqual([]);
  });
}
