// The pane in which machines are drawn.
import { element } from "../dom";
import { download } from "../download";
import type { Script } from "../editor/script";
import { type Engine, Stopped } from "../engine";
import { wordsFor } from "../notices";
import { selectionBar, settingsBar, toolBar, viewBar } from "./bars";
import { Board } from "./board";
import { button, options, row } from "./controls";
import { openDrawingDialog } from "./dialogs";
import "./drawing.css";
import { Gestures } from "./gestures";
import { KEYS, listenToKeys } from "./keys";
import { Machines, type View } from "./machines";
import type { Keyword } from "./picture";
import { openTrial } from "./trial";

const TYPING_PAUSE = 150;
const PATIENCE = 1000;
const WAITING = "The drawing waits for the engine. If a script is running, Stop ends that.";
const LARGEST_FILE = 5_000_000;

class Pane {
  readonly #container: HTMLElement;
  readonly #machines: Machines;
  readonly #board: Board;
  readonly #tools: ReturnType<typeof toolBar>;
  readonly #settings: ReturnType<typeof settingsBar>;

  readonly #chooser = element("select", { ariaLabel: "Machine" });
  readonly #save = button("Save .jff", () => this.#attempt(this.#saveJff()));
  readonly #canvas = element("div", {
    className: "canvas",
    tabIndex: 0,
    role: "application",
    ariaLabel: "Drawing",
  });
  readonly #welcome = row("welcome", element("p", {}, "Reading the script…"));
  readonly #sheet = row("sheet");
  readonly #below = row("below");
  /** About the machine as it stands, and about the last thing that was done. */
  readonly #remarks = element("div", { className: "remarks", role: "status" });
  readonly #news = element("div", { className: "news", role: "alert" });
  /** Which machine the board has. */
  #shown: string | undefined;

  constructor(container: HTMLElement, engine: Engine, script: Script) {
    this.#container = container;
    this.#machines = new Machines(engine, script);
    this.#board = new Board(this.#canvas, this.#machines, (work) => this.#attempt(work));
    const gestures = new Gestures(this.#board);
    const hint = element("p");
    this.#tools = toolBar(this.#board, gestures, hint);
    this.#settings = settingsBar(this.#board);
    this.#assemble(hint);
    listenToKeys(this.#canvas, this.#board, () => gestures.cancel());
    // Cytoscape keeps a click from giving the focus.
    this.#canvas.onpointerup = () => this.#canvas.focus({ preventScroll: true });
    this.#chooser.onchange = () => this.#attempt(this.#machines.choose(this.#chooser.selectedIndex));
    this.#machines.changed.on((view) => this.#show(view));
    let timer: number | undefined;
    script.onChange(() => {
      clearTimeout(timer);
      timer = window.setTimeout(() => this.#catchUp(), TYPING_PAUSE);
    });
    new ResizeObserver(() => this.#catchUp()).observe(container);
    engine.forgot.on(() => setTimeout(() => engine.state !== "broken" && this.#catchUp()));
  }

  #assemble(hint: HTMLElement): void {
    const board = this.#board;
    const picker = element("input", { type: "file", hidden: true });
    picker.onchange = async () => {
      const [file] = picker.files ?? [];
      if (file) this.openJff(file.name, new Uint8Array(await file.slice(0, LARGEST_FILE + 1).arrayBuffer()));
      picker.value = "";
    };
    const askForKind = () => {
      const dialog = openDrawingDialog("New machine", row("ending", ...this.#creators(() => dialog.close())));
      dialog.querySelector<HTMLElement>(".ending button")?.focus();
    };
    const files = [button("New…", askForKind), button("Open .jff", () => picker.click()), this.#save, picker];
    const history = (["Undo", "Redo"] as const).map((way) =>
      button(way, () => board.step(way === "Undo" ? "undo" : "redo")),
    );
    const arrange = button("Arrange", () =>
      this.#attempt(this.#machines.edit("arrange").then(() => board.fit())),
    );
    const keys = element("p", { className: "keys", id: "drawing-keys" }, KEYS);
    this.#canvas.setAttribute("aria-describedby", keys.id);
    this.#sheet.append(this.#canvas, row("hints", hint, keys), viewBar(board));
    this.#sheet.lastElementChild?.append(arrange);
    this.#below.append(
      selectionBar(board, this.#canvas),
      row(
        "settings",
        ...this.#settings.parts,
        button("Try a word…", () => openTrial(this.#machines)),
      ),
    );
    this.#sheet.hidden =
      this.#below.hidden =
      this.#chooser.hidden =
      this.#tools.node.hidden =
      this.#save.disabled =
        true;
    const top = row(
      "top",
      row("files", this.#chooser, ...files),
      row("editing", this.#tools.node, ...history),
    );
    this.#container.append(
      row("drawing", top, this.#welcome, this.#sheet, this.#remarks, this.#news, this.#below),
    );
  }

  #creators(before: () => void = () => undefined): HTMLElement[] {
    const create = async (keyword: Keyword) => {
      before();
      await this.#machines.create(keyword);
      this.#tools.use("State");
      this.#canvas.focus({ preventScroll: true });
    };
    return (["pda", "dfa", "nfa"] as const).map((kind) =>
      button(`New ${kind.toUpperCase()}`, () => this.#attempt(create(kind))),
    );
  }

  /** A pane that is hidden leaves the engine alone. */
  #catchUp(): void {
    if (this.#container.clientWidth === 0 || !this.#machines.isStale) return;
    this.#attempt(this.#machines.refresh(!this.#container.contains(document.activeElement)));
  }

  #tell(notes: string[], className = "note"): void {
    this.#news.replaceChildren(...notes.map((note) => element("p", { className }, note)));
  }

  /** Work that gives a list gives its notes. */
  #attempt(work: Promise<unknown>): void {
    this.#tell([]);
    const waiting = element("p", { className: "note" }, WAITING);
    const timer = setTimeout(() => this.#news.replaceChildren(waiting), PATIENCE);
    work
      .then((notes) => Array.isArray(notes) && notes.length > 0 && this.#tell(notes.map(String)))
      .catch((error: unknown) => {
        if (!(error instanceof Stopped)) this.#tell([wordsFor(error)], "problem");
      })
      .finally(() => {
        clearTimeout(timer);
        waiting.remove();
      });
  }

  #show({ machines, index, drawing, unreadable, tooLarge }: View): void {
    const titles = machines.map(({ name, keyword, line }) => {
      const isUnique = name !== "" && machines.filter((each) => each.name === name).length === 1;
      return `${isUnique ? name : `${name} line ${line}`.trim()} (${keyword.toUpperCase()})`;
    });
    this.#chooser.replaceChildren(...options(titles.map((title) => [title, title])));
    this.#chooser.selectedIndex = index;
    this.#chooser.hidden = machines.length < 2;
    this.#save.disabled = !drawing && !tooLarge;

    const identity = `${index} ${this.#machines.name}`;
    const keepsLast = unreadable !== undefined && identity === this.#shown;
    const hasPicture = drawing !== undefined || keepsLast;
    this.#sheet.hidden = this.#below.hidden = this.#tools.node.hidden = !hasPicture;
    this.#sheet.inert = this.#below.inert = keepsLast;
    this.#welcome.hidden = hasPicture;
    const invitation =
      "Draw a machine here, or open one from JFLAP. It is written into the editor as you draw.";
    if (machines.length > 0) this.#welcome.replaceChildren();
    else if (!this.#welcome.querySelector("button")) {
      this.#welcome.replaceChildren(element("p", {}, invitation), row("ending", ...this.#creators()));
    }

    const why =
      unreadable && `${keepsLast ? "The drawing is out of date" : "This cannot be drawn"}: ${unreadable}`;
    const problems = [why, tooLarge, drawing?.states.length ? drawing.problem : ""].filter((text) => !!text);
    this.#remarks.replaceChildren(
      ...problems.map((text) => element("p", { className: "problem" }, text ?? "")),
      ...(drawing?.notes ?? []).map((text) => element("p", { className: "note" }, text)),
    );
    if (drawing) {
      if (identity !== this.#shown) this.#tools.use("Select");
      this.#settings.show(drawing);
      this.#board.graph.cy.resize();
      this.#board.show(drawing, identity !== this.#shown);
    }
    this.#shown = hasPicture ? identity : undefined;
  }

  async #saveJff(): Promise<void> {
    const { text, notes } = await this.#machines.ask<{ text: string; notes: string[] }>(
      "drawing",
      "save_jff",
    );
    download(`${this.#machines.name || "machine"}.jff`, text);
    this.#tell(notes);
  }

  /** It is added at the end of the text. */
  openJff(name: string, data: Uint8Array): void {
    if (data.length > LARGEST_FILE)
      return this.#tell([`${name} is larger than 5 MB, which is too much to draw`], "problem");
    this.#attempt(this.#machines.open(name, data));
  }
}

export function mountDrawing(container: HTMLElement, engine: Engine, script: Script): Pick<Pane, "openJff"> {
  return new Pane(container, engine, script);
}
