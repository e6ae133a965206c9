import { Signal } from "../signal";
import type { Failure, Message, Request, Solver } from "./messages";

/** What cflang refused, in words for the user. */
export class EngineError extends Error {
  readonly hint: string;

  constructor({ message, hint }: Failure) {
    super(message);
    this.hint = hint;
  }
}

/** The worker died in the middle of a call, and a new one is starting. */
export class Crashed extends EngineError {}

export class Stopped extends Error {
  constructor() {
    super("stopped");
  }
}

export type State = "loading" | "idle" | "busy" | "broken";

interface Pending {
  request: Request;
  resolve(value: unknown): void;
  reject(error: Error): void;
  onNews: ((news: unknown) => void) | undefined;
}

function failureOf(why: string, wasReady: boolean): EngineError {
  if (!wasReady) {
    const hint = "check the connection, and press Run to try again; an old browser may need updating";
    return new EngineError({ message: `the engine could not be loaded (${why})`, hint });
  }
  const isDeep = /call stack|recursion/i.test(why);
  const message = isDeep ? "this is nested too deeply for a browser" : `the engine failed (${why})`;
  return new Crashed({ message, hint: "your script is kept, and the command line has more room" });
}

/** cflang in a worker. Calls are answered one at a time, in order. */
export class Engine {
  readonly changed = new Signal<State>();
  readonly solver = new Signal<Solver>();
  /** The worker is gone, and with it the results of the last run. */
  readonly forgot = new Signal<void>();

  #worker: Worker | undefined = this.#spawn();
  #ready = false;
  #queue: Pending[] = [];

  get state(): State {
    if (!this.#worker) return "broken";
    if (!this.#ready) return "loading";
    return this.#queue.length > 0 ? "busy" : "idle";
  }

  /** Call `cflang.page.<module>.<name>`. An object holds the arguments by name, and an array by position. */
  call<T>(module: string, name: string, args: unknown = [], onNews?: (news: unknown) => void): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#worker ??= this.#spawn();
      this.#queue.push({ request: { module, name, args: JSON.stringify(args) }, resolve, reject, onNews });
      if (this.#queue.length === 1) this.#sendNext();
    });
  }

  /** Only the end of its worker interrupts Python, unless the server sends headers that static hosts do not. */
  stop(): void {
    if (this.state === "busy") {
      this.#discard();
      this.#worker = this.#spawn();
    }
    this.#rejectAll(new Stopped());
  }

  #spawn(): Worker {
    const worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }: MessageEvent<Message>) => this.#hear(data);
    worker.onerror = (event) =>
      this.#hear({ type: "broken", why: event.message || "its script did not arrive" });
    return worker;
  }

  #discard(): void {
    if (this.#worker) {
      this.#worker.onmessage = this.#worker.onerror = null;
      this.#worker.terminate();
    }
    this.#worker = undefined;
    this.#ready = false;
    this.forgot.emit();
  }

  #rejectAll(error: Error): void {
    this.#queue.splice(0).forEach((pending) => pending.reject(error));
    this.changed.emit(this.state);
  }

  #sendNext(): void {
    if (this.#ready && this.#queue[0]) this.#worker?.postMessage(this.#queue[0].request);
    this.changed.emit(this.state);
  }

  #hear(message: Message): void {
    switch (message.type) {
      case "ready":
        this.#ready = true;
        return this.#sendNext();
      case "news":
        return this.#queue[0]?.onNews?.(JSON.parse(message.news));
      case "solver":
        return this.solver.emit(message.solver);
      case "reply": {
        const pending = this.#queue.shift();
        if ("error" in message.reply) pending?.reject(new EngineError(message.reply.error));
        else pending?.resolve(message.reply.value);
        return this.#sendNext();
      }
      case "broken": {
        // After a failure to load, the next call tries again. Trying at once could go on for ever.
        const wasReady = this.#ready;
        this.#discard();
        if (wasReady) this.#worker = this.#spawn();
        return this.#rejectAll(failureOf(message.why, wasReady));
      }
    }
  }
}
