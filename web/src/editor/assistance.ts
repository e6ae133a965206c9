// Completion, help on hovering, and \cup for ∪.
import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import type { EditorState, Extension } from "@codemirror/state";
import { EditorView, hoverTooltip } from "@codemirror/view";
import { catalogue, commands } from "../catalogue";
import { element } from "../dom";
import { NAME } from "./language";

const NAMES = new RegExp(NAME, "gu");
const BOUND = new RegExp(
  `(?<=\\b(?:for|use) )${NAME.source}|(?<=(?:^|;) *)${NAME.source}(?= *=(?!=))`,
  "gmu",
);
const symbols = new Map(Object.entries(catalogue.symbols));

const symbolCompletions: Completion[] = [...symbols].map(([name, symbol]) => ({
  label: `\\${name}`,
  detail: symbol,
  apply: symbol,
}));
const commandCompletions: Completion[] = catalogue.commands.map((command) => ({
  label: command.name,
  detail: command.usage.slice(command.name.length),
  info: command.summary,
}));
const libraryCompletions: Completion[] = catalogue.library.map(({ name, summary }) => ({
  label: name,
  info: summary,
}));

function lineBefore(state: EditorState, position: number): string {
  return state.sliceDoc(state.doc.lineAt(position).from, position);
}

function inQuotes(state: EditorState, position: number): boolean {
  return lineBefore(state, position).split('"').length % 2 === 0;
}

function labels(names: Iterable<string>): Completion[] {
  return [...new Set(names)].map((label) => ({ label }));
}

/** `before` is the statement up to the word that is being typed. */
function candidates(before: string, script: string): Completion[] {
  if (before.trim() === "use") return libraryCompletions;
  if (before.trim() === "help") {
    return [
      ...commandCompletions,
      ...labels(catalogue.topics.map((topic) => topic.name)),
      ...libraryCompletions,
    ];
  }
  const options = (before.match(NAMES) ?? []).flatMap((name) => commands.get(name)?.options ?? []);
  const chosen = options.find((option) => option.choices.length > 0 && before.endsWith(` ${option.name}=`));
  if (chosen) return labels(chosen.choices);
  const words = [...(script.match(BOUND) ?? []), ...catalogue.keywords, ...catalogue.literals];
  return [
    ...options.map((option) => ({ label: `${option.name}=`, info: option.summary, boost: 1 })),
    ...labels(words.filter((word) => !commands.has(word))),
    ...commandCompletions,
  ];
}

function completeSymbol(context: CompletionContext): CompletionResult | null {
  const latex = context.matchBefore(/\\[A-Za-z]*/);
  if (!latex || (!context.explicit && inQuotes(context.state, latex.from))) return null;
  return { from: latex.from, options: symbolCompletions, validFor: /^\\[A-Za-z]*$/ };
}

function completeWord(context: CompletionContext): CompletionResult | null {
  // The list opens after a pause, in which the user may have gone to press Run.
  if (!context.view?.hasFocus || context.matchBefore(/\\[A-Za-z]*/)) return null;
  const word = context.matchBefore(/\w+\??/);
  const from = word?.from ?? context.pos;
  // Going by the colours keeps the list from opening by itself in rules, sets and comments.
  const colour = syntaxTree(context.state).resolveInner(context.pos, -1).name;
  const isWanted = /^[a-z]\w/.test(word?.text ?? "") && ["variableName", "keyword"].includes(colour);
  if (!context.explicit && (!isWanted || inQuotes(context.state, from))) return null;
  const before = lineBefore(context.state, from).split(";").at(-1) ?? "";
  return { from, options: candidates(before, context.state.doc.toString()) };
}

/** A blank after \cup turns it into ∪. */
const symbolsOnBlank = EditorView.inputHandler.of((view, from, to, text) => {
  if (text !== " ") return false;
  const name = /(?<!\\)\\([A-Za-z]+)$/.exec(view.state.sliceDoc(Math.max(0, from - 20), from))?.[1] ?? "";
  const symbol = symbols.get(name);
  if (!symbol || inQuotes(view.state, from)) return false;
  const start = from - name.length - 1;
  view.dispatch({
    changes: { from: start, to, insert: `${symbol} ` },
    selection: { anchor: start + symbol.length + 1 },
    userEvent: "input.type",
  });
  return true;
});

/** The command whose name is at a position. */
export function commandAt(view: EditorView, position: number): { name: string; from: number } | undefined {
  const line = view.state.doc.lineAt(position);
  for (const match of line.text.matchAll(NAMES)) {
    const from = line.from + match.index;
    const isKeyword = syntaxTree(view.state).resolveInner(from, 1).name === "keyword";
    if (from <= position && position <= from + match[0].length && isKeyword && commands.has(match[0])) {
      return { name: match[0], from };
    }
  }
  return undefined;
}

const helpOnHover = hoverTooltip(
  (view, position) => {
    const found = commandAt(view, position);
    if (!found) return null;
    const { usage = "", summary = "" } = commands.get(found.name) ?? {};
    const create = () => ({ dom: element("p", { className: "gist" }, element("code", {}, usage), summary) });
    return { pos: found.from, end: found.from + found.name.length, create };
  },
  { hoverTime: 600, hideOnChange: true },
);

/** In a text that is no script, `accept empty` and Enter must not give the command `empty?`. */
export function assistance(isScript: boolean): Extension {
  const override = isScript ? [completeSymbol, completeWord] : [completeSymbol];
  return [
    autocompletion({ override, icons: false, defaultKeymap: false }),
    symbolsOnBlank,
    isScript ? helpOnHover : [],
  ];
}
