// Which file is in the editor, and what Run does with it.
import { byId } from "./dom";
import { Editor } from "./editor/editor";
import { engine } from "./engine";
import { Exercise } from "./exercise";
import firstScript from "./first.cfl?raw";
import { type Link, writeLink } from "./links";
import { notify } from "./notices";
import * as results from "./results";
import { outdate, perform, withdraw } from "./runner";
import { type Job, running } from "./running";
import { Signal } from "./signal";
import { type Saved, Store, thisTab } from "./store";

export class Workspace {
  readonly store = new Store();
  readonly editor = new Editor(byId("editor"));
  /** There is something new to see among the results. */
  readonly showing = new Signal<void>();
  readonly #name = byId<HTMLInputElement>("name");
  #file: Saved | undefined;
  #exercise: Exercise | undefined;
  /** The job whose results the engine has, if it ran to its end. */
  #finished = "";

  constructor() {
    this.editor.edited.on((text) => this.#keep(text));
    engine.forgot.on(() => (this.#finished = ""));
    this.#name.onchange = () => this.#rename();
    this.store.changedElsewhere.on((file) => this.#follow(file));
    this.store.failed.on(() => {
      notify(
        "The browser's storage is full or switched off, so this will not survive a reload. Use Download to keep it.",
      );
    });
    addEventListener("beforeunload", (event) => {
      if (this.store.unsaved.size > 0) event.preventDefault();
    });
  }

  get file(): Saved {
    if (!this.#file) throw new Error("no file is open yet");
    return this.#file;
  }

  /** Go on where this tab, or else this browser, left off. */
  resume(): void {
    const files = this.store.all();
    const last = files.find(({ id }) => id === thisTab.get("file")) ?? files[0];
    if (!last) return this.openExample("first", firstScript);
    // Running it again by itself might be what made the user reload.
    this.open(last, thisTab.get("unfinished") !== last.id);
  }

  openExample(name: string, text: string): void {
    this.open(this.store.add({ kind: "script", name: `${name}.cfl`, text, untouched: true }));
  }

  openLink(link: Link): void {
    if ("code" in link) this.open(this.store.add({ kind: "script", name: "shared.cfl", text: link.code }));
    else
      this.open(
        this.store.add({ kind: "exercise", name: "exercise", text: link.sheet, statement: link.statement }),
      );
  }

  open(file: Saved, andRun = true): void {
    withdraw();
    results.clear();
    if (this.#file?.untouched && this.#file.id !== file.id) this.store.remove(this.#file);
    this.#file = file;
    this.#finished = "";
    file.opened = Date.now();
    this.store.save(file);
    thisTab.set("file", file.id);
    this.#display();
    if (this.#exercise) results.remark("Type or draw your answer, and press Check.");
    else if (andRun && file.text.trim()) void this.run();
    else results.remark("Press Run to see the results here.");
  }

  remove(file: Saved): void {
    this.store.remove(file);
    if (file.id === this.file.id) this.resume();
  }

  /** Says whether it ran to its end. */
  async run(): Promise<boolean> {
    this.showing.emit();
    if (this.#exercise) return perform(this.#exercise.checking());
    const job = this.#job();
    this.#finished = "";
    thisTab.set("unfinished", this.file.id);
    if (!(await perform(running(job, this.editor)))) return false;
    thisTab.set("unfinished", "");
    this.#finished = JSON.stringify(job);
    return true;
  }

  async runIfChanged(): Promise<boolean> {
    return this.#finished === JSON.stringify(this.#job()) || this.run();
  }

  #job(): Job {
    const { kind, name, text, id } = this.file;
    const others = this.store.all().filter((each) => each.kind !== "exercise" && each.id !== id);
    const files = Object.fromEntries(others.map((each) => [each.name, each.text]));
    if (kind === "data")
      return { script: `load "${name}"`, name: "<input>", files: { ...files, [name]: text } };
    return { script: text, name, files };
  }

  #display(): void {
    const { file } = this;
    this.#exercise?.close();
    this.#exercise = file.kind === "exercise" ? new Exercise(file, this.editor) : undefined;
    if (file.kind === "script")
      this.editor.open(file.text, "Script", 'G = grammar <S -> aSb | ε>\n"aabb" ∈ G');
    if (file.kind === "data") this.editor.open(file.text, "File", "");
    this.#name.value = file.name;
    byId("run").textContent = this.#exercise ? "Check" : "Run";
    document.title = `${file.name} · cflang`;
    history.replaceState(null, "", location.pathname + location.search + this.#hash());
  }

  /** A saved script loses its link, so that a reload shows it as it has since been edited. */
  #hash(): string {
    const { kind, text, statement = "", id } = this.file;
    if (kind === "exercise") return writeLink({ sheet: text, statement });
    return kind === "script" && this.store.unsaved.has(id) ? writeLink({ code: text }) : "";
  }

  #keep(text: string): void {
    outdate();
    if (this.#exercise) this.#exercise.keep(text);
    else this.file.text = text;
    this.file.untouched = false;
    this.store.save(this.file);
  }

  /** What the lecturer has written for the link of a sheet. */
  keepStatement(statement: string): void {
    this.file.statement = statement;
    this.file.untouched = false;
    this.store.save(this.file);
  }

  #rename(): void {
    this.file.name = this.#name.value = this.store.freeName(this.#name.value, this.file);
    this.file.untouched = false;
    this.store.save(this.file);
    document.title = `${this.file.name} · cflang`;
  }

  /** Another tab has the same file. Without this, the next key typed here would undo what was typed there. */
  #follow(file: Saved): void {
    const old = this.#file;
    if (old?.id !== file.id) return;
    this.#file = file;
    if (file.text !== old.text || file.name !== old.name) this.#display();
    else this.#exercise?.follow(file);
  }
}
