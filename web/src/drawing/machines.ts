// The machines in the editor's text. It is the only store: every edit of a drawing is a change to it.
import { toBase64 } from "../base64";
import type { Script } from "../editor/script";
import { type Engine, Stopped } from "../engine";
import { Signal } from "../signal";
import type { Keyword, Picture } from "./picture";

export interface Drawing extends Picture {
  stack: string;
  acceptance: string;
  /** Why it is no machine yet. */
  problem: string;
  notes: string[];
}

export interface View {
  machines: { name: string; keyword: Keyword; line: number }[];
  index: number;
  drawing?: Drawing;
  unreadable?: string;
  tooLarge?: string;
}

interface Change {
  from: number;
  to: number;
  insert: string;
  view: View;
  notes: string[];
}

export class Machines {
  /** It waits while more edits are on their way, so that a state which was moved does not jump back. */
  readonly changed = new Signal<View>();
  view: View = { machines: [], index: 0 };

  readonly #engine: Engine;
  readonly #script: Script;
  #viewed: string | undefined;
  #last: Promise<unknown> = Promise.resolve();
  #waiting = 0;

  constructor(engine: Engine, script: Script) {
    this.#engine = engine;
    this.#script = script;
  }

  get name(): string {
    return this.view.machines[this.view.index]?.name ?? "";
  }

  get isStale(): boolean {
    return this.#viewed !== this.#script.text();
  }

  /** Each task begins with the text that the one before has left. */
  #inTurn<T>(task: () => Promise<T>): Promise<T> {
    this.#waiting++;
    const done = this.#last.then(task).finally(() => {
      if (--this.#waiting === 0) this.changed.emit(this.view);
    });
    this.#last = done.catch(() => undefined);
    return done;
  }

  async #read(choice: { index?: number; name?: string; cursor?: number } = {}): Promise<void> {
    const script = this.#script.text();
    this.view = await this.#engine.call("drawing", "view", {
      script,
      index: this.view.index,
      name: this.name,
      ...choice,
    });
    this.#viewed = script;
  }

  refresh(followsCursor: boolean): Promise<void> {
    return this.#inTurn(async () => {
      if (this.isStale) await this.#read(followsCursor ? { cursor: this.#script.cursor() } : {});
    });
  }

  choose(index: number): Promise<void> {
    return this.#inTurn(() => this.#read({ index, name: "" }));
  }

  async #change(name: string, details: object): Promise<string[]> {
    const script = this.#script.text();
    const call = () => this.#engine.call<Change>("drawing", name, { script, ...details });
    // Stop is meant for a run, and not for the edit that was waiting behind it.
    const { from, to, insert, view, notes } = await call().catch((error: unknown) => {
      if (error instanceof Stopped) return call();
      throw error;
    });
    if (this.#script.text() !== script) throw new Error("the text changed meanwhile, so this was not done");
    if (from < to || insert) this.#script.replace(from, to, insert);
    this.view = view;
    this.#viewed = this.#script.text();
    return notes;
  }

  /** Call a function about the chosen machine, once the view has caught up with the text. */
  #aboutChosen<T>(call: (index: number) => Promise<T>): Promise<T> {
    return this.#inTurn(async () => {
      if (this.isStale) await this.#read();
      return call(this.view.index);
    });
  }

  /** The actions are those of cflang/page/drawing/edits.py. */
  edit(action: string, details: object = {}): Promise<string[]> {
    return this.#aboutChosen((index) => this.#change("edit", { index, action, details }));
  }

  ask<T>(module: string, name: string, details: object = {}): Promise<T> {
    return this.#aboutChosen((index) =>
      this.#engine.call(module, name, { script: this.#script.text(), index, ...details }),
    );
  }

  create(keyword: Keyword): Promise<string[]> {
    return this.#inTurn(() => this.#change("create", { keyword, name: this.#script.answerName() }));
  }

  open(file: string, bytes: Uint8Array): Promise<string[]> {
    const data = toBase64(bytes);
    return this.#inTurn(() => this.#change("open_jff", { file, data, name: this.#script.answerName() }));
  }

  step(way: "undo" | "redo"): Promise<void> {
    return this.#inTurn(() => {
      this.#script[way]();
      return this.#read();
    });
  }
}
