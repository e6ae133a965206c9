import {
  acceptCompletion,
  completionKeymap,
  currentCompletions,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory, redo, undo } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { Compartment, EditorState, type Extension } from "@codemirror/state";
import {
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
  tooltips,
} from "@codemirror/view";
import { Signal } from "../signal";
import { assistance, commandAt } from "./assistance";
import { highlighting } from "./language";
import type { Script } from "./script";

export interface Problem {
  span: [number, number];
  message: string;
  hint: string;
}

/** Enter after a word that is already whole is meant as a new line. */
function acceptUnlessWhole(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  const typed = /\\?\w*\??$/.exec(view.state.sliceDoc(Math.max(0, head - 40), head))?.[0] ?? "";
  const isWhole = !typed.startsWith("\\") && currentCompletions(view.state)[0]?.label === typed;
  return !(isWhole && selectedCompletion(view.state)?.label === typed) && acceptCompletion(view);
}

export class Editor implements Script {
  /** The user or the drawing changed the text. */
  readonly edited = new Signal<string>();
  readonly #changed = new Signal<void>();
  readonly #view: EditorView;
  readonly #hint = new Compartment();
  #answerName: string | undefined;

  readonly #extensions: Extension = [
    lineNumbers(),
    history(),
    highlightSpecialChars(),
    bracketMatching(),
    highlighting,
    tooltips({ parent: document.body }),
    EditorView.lineWrapping,
    // Tab is taken only while there is a list to accept from, so it never traps the keyboard.
    keymap.of([
      { key: "Tab", run: acceptCompletion },
      { key: "Enter", run: acceptUnlessWhole },
      ...completionKeymap.filter(({ key }) => key !== "Enter"),
      ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
      ...historyKeymap,
    ]),
    // A file that is dropped is opened by the page, and not pasted.
    EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
    EditorView.updateListener.of((update) => {
      if (!update.docChanged) return;
      this.edited.emit(this.text());
      this.#changed.emit();
    }),
  ];

  constructor(parent: HTMLElement) {
    this.#view = new EditorView({ parent });
    // The mark of an error is about the text that was run.
    this.edited.on(() => queueMicrotask(() => this.mark(undefined)));
  }

  /** Another text, with no history. `hint` shows while it is empty. */
  open(text: string, label: "Script" | "File" | "Your answer", hint: string, answerName?: string): void {
    const own = [
      assistance(label === "Script"),
      this.#hint.of(placeholder(hint)),
      EditorView.contentAttributes.of({ "aria-label": label }),
    ];
    this.#answerName = answerName;
    this.#view.setState(EditorState.create({ doc: text, extensions: [this.#extensions, own] }));
    this.#changed.emit();
  }

  /** It gives the way back to this text, with its history. */
  putAside(): () => void {
    const { state } = this.#view;
    const answerName = this.#answerName;
    return () => {
      this.#answerName = answerName;
      this.#view.setState(state);
      this.#changed.emit();
    };
  }

  /** For an answer whose name and kind become known while it is being typed. */
  describe(hint: string, answerName: string): void {
    this.#answerName = answerName;
    this.#view.dispatch({ effects: this.#hint.reconfigure(placeholder(hint)) });
  }

  text(): string {
    return this.#view.state.doc.toString();
  }

  cursor(): number {
    return this.#view.state.selection.main.head;
  }

  replace(from: number, to: number, insert: string): void {
    this.#view.dispatch({ changes: { from, to, insert }, annotations: isolateHistory.of("full") });
  }

  undo(): void {
    undo(this.#view);
  }

  redo(): void {
    redo(this.#view);
  }

  onChange(listener: () => void): () => void {
    return this.#changed.on(listener);
  }

  answerName(): string | undefined {
    return this.#answerName;
  }

  /** As if it were typed. */
  type(text: string): void {
    this.#view.dispatch(this.#view.state.replaceSelection(text), {
      userEvent: "input.type",
      scrollIntoView: true,
    });
    this.focus();
  }

  focus(position?: number): void {
    if (position !== undefined) {
      const anchor = Math.min(position, this.#view.state.doc.length);
      this.#view.dispatch({ selection: { anchor }, scrollIntoView: true });
    }
    this.#view.focus();
  }

  commandAtCursor(): string | undefined {
    return commandAt(this.#view, this.cursor())?.name;
  }

  mark(problem: Problem | undefined): void {
    const diagnostics = (problem ? [problem] : []).map(({ span: [from, to], message, hint }) => ({
      from,
      to,
      severity: "error" as const,
      message: hint ? `${message}; ${hint}` : message,
    }));
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics));
  }
}
