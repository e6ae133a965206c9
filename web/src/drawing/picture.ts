// A machine as cflang/page/drawing/picture.py sends it.
export interface Point {
  x: number;
  y: number;
}

export interface State extends Point {
  name: string;
  label: string;
  start: boolean;
  final: boolean;
}

export interface Arrow {
  source: string;
  target: string;
  /** One for each move. */
  labels: string[];
  /** What each move reads, pops and pushes, as it would be typed. */
  rows: string[][];
}

export type Keyword = "pda" | "dfa" | "nfa";

export interface Picture {
  keyword: Keyword;
  states: State[];
  arrows: Arrow[];
}

export type Part = State | Arrow;

export function isState(part: Part): part is State {
  return "name" in part;
}

export function idOf(part: { name: string } | { source: string; target: string }): string {
  return JSON.stringify("name" in part ? [part.name] : [part.source, part.target]);
}
