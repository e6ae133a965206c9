// The user's files, in the browser's storage. Each has a key of its own, so two tabs do not overwrite each other.
import { Signal } from "./signal";

export interface Saved {
  id: string;
  name: string;
  /** `data` is a file for `load`. The text of an `exercise` is its sheet. */
  kind: "script" | "data" | "exercise";
  text: string;
  statement?: string;
  answers?: string[];
  /** An example that has not been changed, which is not worth keeping. */
  untouched?: boolean;
  opened: number;
}

const PREFIX = "cflang:file:";

function parse(json: string | null): Saved | undefined {
  try {
    const file = JSON.parse(json ?? "") as Saved;
    return [file.id, file.name, file.text].every((part) => typeof part === "string") ? file : undefined;
  } catch {
    return undefined;
  }
}

/** Storage may be full or forbidden, and then even naming it throws. */
function tried<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** What this tab should still know after a reload. */
export const thisTab = {
  get: (key: string) => tried(() => sessionStorage.getItem(`cflang:${key}`)),
  set: (key: string, value: string) => tried(() => sessionStorage.setItem(`cflang:${key}`, value)),
};

export class Store {
  readonly changedElsewhere = new Signal<Saved>();
  readonly failed = new Signal<void>();
  /** The ids of the files whose latest text is only in memory. */
  readonly unsaved = new Set<string>();
  readonly #files = new Map<string, Saved>();

  constructor() {
    this.#readAll();
    addEventListener("storage", ({ key }) => this.#read(key ?? ""));
    // A page that Back brings out of the browser's memory has heard nothing of other tabs meanwhile.
    addEventListener("pageshow", ({ persisted }) => persisted && this.#readAll());
  }

  #readAll(): void {
    tried(() => Object.keys(localStorage))?.forEach((key) => this.#read(key));
  }

  #read(key: string): void {
    const id = key.slice(PREFIX.length);
    if (!key.startsWith(PREFIX) || this.unsaved.has(id)) return;
    const file = parse(localStorage.getItem(key));
    if (file) {
      this.#files.set(id, file);
      this.changedElsewhere.emit(file);
    } else {
      this.#files.delete(id);
    }
  }

  /** The one that was opened last comes first. */
  all(): Saved[] {
    return [...this.#files.values()].sort((one, other) => other.opened - one.opened);
  }

  save(file: Saved): void {
    this.#files.set(file.id, file);
    try {
      localStorage.setItem(PREFIX + file.id, JSON.stringify(file));
      this.unsaved.delete(file.id);
    } catch {
      if (file.untouched || this.unsaved.has(file.id)) return;
      this.unsaved.add(file.id);
      this.failed.emit();
    }
  }

  remove(file: Saved): void {
    this.#files.delete(file.id);
    this.unsaved.delete(file.id);
    tried(() => localStorage.removeItem(PREFIX + file.id));
  }

  /** A name like this one that no other file has, and that a script can write between quotes. */
  freeName(wanted: string, own?: Saved): string {
    const plain =
      wanted
        .normalize()
        .replace(/[\\/"“”\p{C}]/gu, "_")
        .replace(/^[\s.~]+/, "")
        .trim()
        .slice(-80) || "untitled";
    const taken = new Set(
      this.all()
        .filter(({ id }) => id !== own?.id)
        .map(({ name }) => name),
    );
    let name = plain;
    for (let number = 2; taken.has(name); number++) name = plain.replace(/(\.\w+)?$/, `-${number}$1`);
    return name;
  }

  /** Nothing is ever overwritten: this gives a new file, unless there is one with the same contents. */
  add(file: Omit<Saved, "id" | "opened">): Saved {
    const stem = (name: string) => name.replace(/(-\d+)?(\.\w+)?$/, "");
    const same = this.all().find(
      ({ kind, name, text, statement }) =>
        kind === file.kind &&
        text === file.text &&
        statement === file.statement &&
        (kind === "exercise" || stem(name) === stem(file.name)),
    );
    if (same) return same;
    const id = Date.now().toString(36) + Math.random().toString(36).slice(2);
    const made = { ...file, id, name: this.freeName(file.name), opened: Date.now() };
    this.save(made);
    return made;
  }
}
