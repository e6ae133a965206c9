// Colours for the text being typed. They cannot wait for the engine, so this is only what stands out at a glance.
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import { catalogue, commands } from "../catalogue";

export const NAME = /[\p{L}_][\p{L}\p{N}_']*\??/u;

const OPENING = new RegExp(`^(?:${catalogue.literals.join("|")})\\s*<`);
// What has a > in it that does not close a literal: an arrow, or a variable in angle brackets.
const ARROW = /^(?:-+>|=>|→|::=|\|)/;
const ANGLED = /^<\p{L}[^<>]*(?<![ -])>/u;
const STRING = /^["“](?:[^"”\\]|\\.)*["”]/;

// A rule or a move that stands bare, as in an answer or a grammar file.
const BARE_RULE = /^[^"'<={#]*(?:->|→|::=)/;

interface State {
  inLiteral: boolean;
  braces: number;
}

function inLiteral(stream: StringStream, state: State): string | null {
  if (stream.string.slice(0, stream.pos).trim() === "" && stream.match(/^#.*/)) return "comment";
  if (stream.match(ARROW)) return "operator";
  if (stream.match(ANGLED) || stream.match(/^[A-Z]['₀-₉]*/)) return "variableName";
  if (stream.match(STRING) || stream.eat("ε")) return "string";
  if (stream.next() !== ">" || !state.inLiteral) return null;
  state.inLiteral = false;
  return "keyword";
}

function inScript(stream: StringStream, state: State): string | null {
  if (state.braces === 0 && stream.match(/^#.*/)) return "comment";
  if (stream.match(STRING) || stream.match(/^'[^']*'/)) return "string";
  if (stream.match(OPENING)) {
    state.inLiteral = true;
    return "keyword";
  }
  if (stream.match(/^\d+/)) return "number";
  if (stream.match(NAME)) {
    const name = stream.current();
    if (name === "ε") return "string";
    if (state.braces > 0) return null;
    if (commands.has(name) || catalogue.keywords.includes(name)) return "keyword";
    return stream.match(/^=(?!=)/, false) ? null : "variableName";
  }
  const sign = stream.next();
  if (sign === "{") state.braces += 1;
  if (sign === "}") state.braces = Math.max(0, state.braces - 1);
  return null;
}

const language = StreamLanguage.define<State>({
  startState: () => ({ inLiteral: false, braces: 0 }),
  token(stream, state) {
    if (stream.eatSpace()) return null;
    return state.inLiteral || BARE_RULE.test(stream.string)
      ? inLiteral(stream, state)
      : inScript(stream, state);
  },
  languageData: { commentTokens: { line: "#" } },
});

const classes = HighlightStyle.define([
  { tag: tags.keyword, class: "is-keyword" },
  { tag: tags.string, class: "is-string" },
  { tag: tags.comment, class: "is-comment" },
  { tag: tags.number, class: "is-number" },
  { tag: tags.operator, class: "is-sign" },
  { tag: tags.variableName, class: "is-variable" },
]);

export const highlighting = [language, syntaxHighlighting(classes)];
