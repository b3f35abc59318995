/** The pipeline in memory. A seeded scheduler interleaves steps between any two calls, and injects faults. */
import { seeded } from "../../bench/random.ts";
import { inMemory, loaded } from "../../lib/model/bytes.ts";
import { deadLetter } from "../../lib/pipeline/dead-letter.ts";
import { digest, keys } from "../../lib/pipeline/keys.ts";
import { stageOf } from "../../lib/pipeline/messages.ts";
import { recentRuns, statusOf } from "../../lib/pipeline/runs/status.ts";
import { uploadTicket } from "../../lib/pipeline/runs/tickets.ts";
import { runStep } from "../../lib/pipeline/steps.ts";
import { spooled } from "./spooled.ts";

export const MAX_RECEIVES = 5;
/** Of one function in one chain of messages. Lambda takes sixteen for a loop. */
const MOST_INVOCATIONS = 10;

const openedIn = (object) => object && spooled(object.bytes);

/** It spools all that it may, so the steps are tested as they run on the largest uploads. */
export class MemoryStore {
  objects = new Map();
  onWrite = (_key) => {};

  async get(key, etag) {
    const object = this.objects.get(key);
    return object && (etag === undefined || etag === object.etag) ? object : undefined;
  }

  async getRange(key, etag, start, length) {
    return (await this.get(key, etag))?.bytes.subarray(start, start + length);
  }

  async open(key) {
    return openedIn(await this.get(key));
  }

  spool = (pieces) => spooled(inMemory(pieces));

  async put(key, { chunks }) {
    const bytes = Buffer.concat(chunks.map(loaded));
    this.objects.set(key, { key, bytes, etag: digest([bytes]), size: bytes.length, modified: new Date() });
    this.onWrite(key);
  }

  async putIf(key, body, etag) {
    if (this.objects.get(key)?.etag !== etag) return false;
    await this.put(key, body);
    return true;
  }

  async list(prefix) {
    // Backwards, since nothing may lean on a listing's order.
    return [...this.objects.values()].filter(({ key }) => key.startsWith(prefix)).reverse();
  }
}

export class World {
  store = new MemoryStore();
  /** Letters that wait to be received: `{ message, receives, dead }`. */
  waiting = [];
  /** Every message that was received, every call that a step made, and every notice. */
  received = [];
  calls = [];
  notices = [];
  announcements = [];
  /** Errors that steps threw of their own accord. */
  errors = [];
  concurrency = 1;
  shuffle = false;
  /** The odds that a call or a letter stalls, and lets up to hundreds of others go first. */
  stalls = 0;
  /** Gives a call's fault, if any: "crash-before", "crash-after", "error", "lost-response" or "half-sent". */
  fault = (_call) => undefined;
  /** A call is held back for as long as this is true of it. */
  hold = (_call) => false;
  /** How many times a message that is sent will be delivered. */
  copies = (_message) => 1;
  deadline = (_message) => undefined;
  build = undefined;
  memoryMb = undefined;
  #active = new Set();
  #uploads = 0;
  #turn = 0;

  constructor(seed = 1) {
    this.random = seeded(seed);
    this.store.onWrite = (key) => {
      if (key.startsWith("requests/")) this.send({ step: "request", run: key.split("/")[1], key });
    };
  }

  /** `chain` has the stages whose invocations led to the message. */
  send(message, chain = []) {
    if (chain.filter((stage) => stage === stageOf(message)).length >= MOST_INVOCATIONS)
      throw new Error(`The chain is too deep: ${chain}`);
    for (let copy = this.copies(message); copy > 0; copy--) {
      this.waiting.push({ message: JSON.parse(JSON.stringify(message)), receives: 0, dead: false, chain });
    }
  }

  write(key, content) {
    const isBytes = typeof content === "string" || content instanceof Uint8Array;
    return this.store.put(key, {
      chunks: [Buffer.from(isBytes ? content : JSON.stringify(content))],
    });
  }

  /** Returns the run's id. */
  async upload(name, content) {
    const key = `inbox/${name}`;
    await this.write(key, content);
    const { etag, size } = this.store.objects.get(key);
    const ticket = uploadTicket({ key, etag, size }, new Date().toISOString(), String(this.#uploads++));
    this.send({ step: "ingest", ...ticket });
    return ticket.run;
  }

  /** The reports of a night on which this is the one export. `day` puts the nights in order. */
  async night(day, content) {
    await this.write("nightly/net.json", content);
    this.send({ step: "nightly", time: new Date(Date.now() + day * 1000).toISOString() });
    await this.settle();
    return this.reports((await recentRuns(this.store, 1))[0].run);
  }

  status(run) {
    return statusOf(this.store, run);
  }

  /** A run's published reports as text, by name. */
  reports(run) {
    const prefix = keys.results(run);
    const objects = [...this.store.objects.values()].filter(({ key }) => key.startsWith(prefix));
    const { "manifest.json": _, ...reports } = Object.fromEntries(
      objects.map(({ key, bytes }) => [key.slice(prefix.length), bytes.toString()]),
    );
    return reports;
  }

  /** Runs until nothing is left that may run, or until `enough` says so. */
  async settle(enough = async () => false) {
    for (let turn = 0; turn < 100_000; turn++) {
      do await new Promise(setImmediate);
      while ([...this.#active].some(({ blocked }) => blocked.length === 0));
      if (await enough()) return;
      const calls = [...this.#active].flatMap(({ blocked }) => blocked).filter((call) => !this.hold(call));
      const letters = this.#active.size < this.concurrency ? this.waiting : [];
      if (calls.length + letters.length === 0) return;
      const next = this.#pick([...letters, ...calls]);
      if (letters.includes(next)) this.#receive(next);
      else await this.#answer(next);
    }
    throw new Error("The pipeline does not come to rest");
  }

  #pick(items) {
    if (!this.shuffle) return items[0];
    const { random } = this;
    this.#turn++;
    for (const item of items)
      item.due ??= random.uniform() < this.stalls ? this.#turn + 400 ** random.uniform() : 0;
    const due = items.filter((item) => item.due <= this.#turn);
    if (due.length === 0) return items.reduce((first, item) => (item.due < first.due ? item : first));
    return due[Math.floor(random.between(0, due.length))];
  }

  #receive(letter) {
    this.waiting.splice(this.waiting.indexOf(letter), 1);
    letter.receives++;
    const { message, dead } = letter;
    this.received.push({ ...message, dead });
    const invocation = { letter, blocked: [] };
    const gated =
      (method) =>
      (...args) =>
        new Promise((resolve, reject) => {
          const key = method === "send" || method === "publish" ? undefined : args[0];
          invocation.blocked.push({ invocation, message, dead, method, key, args, resolve, reject });
        });
    const context = {
      store: {
        ...Object.fromEntries(
          ["get", "getRange", "put", "putIf", "list"].map((method) => [method, gated(method)]),
        ),
        open: (key) => gated("get")(key).then(openedIn),
        spool: this.store.spool,
      },
      queue: { send: gated("send") },
      topic: { publish: gated("publish") },
      build: this.build,
      memoryMb: this.memoryMb,
      deadline: this.deadline(message),
      notify: (notice) => this.notices.push(notice),
    };
    this.#active.add(invocation);
    (dead ? deadLetter(context, message, "it died") : runStep(context, message)).then(
      () => this.#active.delete(invocation),
      (error) => {
        if (!error.injected) this.errors.push(error);
        this.#fail(invocation);
      },
    );
  }

  #fail(invocation) {
    const { letter } = invocation;
    this.#active.delete(invocation);
    if (letter.receives < MAX_RECEIVES) this.waiting.push(letter);
    else if (!letter.dead) this.waiting.push({ ...letter, receives: 0, dead: true });
    else
      throw new Error(`A dead letter for ${letter.message.step} was parked`, { cause: this.errors.at(-1) });
  }

  async #answer(call) {
    const { invocation, method, args, resolve, reject } = call;
    invocation.blocked.splice(invocation.blocked.indexOf(call), 1);
    this.calls.push(call);
    const fault = this.fault(call);
    const apply = async (share = 1) => {
      if (method === "publish") return void this.announcements.push(args[0]);
      if (method !== "send") return this.store[method](...args);
      const chain = [...(invocation.letter.chain ?? []), stageOf(call.message)];
      for (const message of args[0].slice(0, Math.floor(share * args[0].length))) this.send(message, chain);
    };
    if (fault === undefined) return resolve(await apply());
    // The SDK sends the request again, and the caller gets the second answer.
    if (fault === "lost-response") return resolve(await apply().then(() => apply()));
    if (fault === "crash-after") await apply();
    if (fault === "half-sent") await apply(0.5);
    if (fault.startsWith("crash")) this.#fail(invocation);
    else reject(Object.assign(new Error(`Injected: ${fault}`), { injected: true }));
  }
}
