// The working of a result, as cflang/page/frames sends it.
import type { Picture } from "../drawing/picture";

export type Line = [text: string, role: string][];

/** For word.slice(i, j). */
export type Span = [i: number, j: number];

export interface CykFilm {
  kind: "cyk";
  word: string[];
  cells: { span: Span; name: string }[];
  entries: { cell: Span; name: string; inTree: boolean }[];
  rules: Line[];
  frames: { caption: Line; cell?: Span; entry?: number; parts?: number[]; rule?: number }[];
}

export interface DerivationFilm {
  kind: "derivation";
  /** In preorder. A node is `born` in the frame that rewrites its parent. */
  nodes: { label: string; role: string; x: number; depth: number; parent: number | null; born: number }[];
  width: number;
  gap: string;
  frames: { caption: Line; node?: number }[];
}

export interface RunFilm {
  kind: "run";
  word: string[];
  picture: Picture | null;
  verdict: Line;
  frames: {
    caption: Line;
    position: number;
    states: string[];
    moves: [number, number][];
    /** Its first symbols, from the top. */
    stack?: string[];
    height?: number;
    pushed?: number;
  }[];
}

export interface PassesFilm {
  kind: "passes";
  frames: {
    caption: Line;
    rules: { head: Line; bodies: { symbols: Line; change: "kept" | "added" | "removed" }[] }[];
    columns?: Line[];
    rows?: Line[][];
    more?: number;
  }[];
}

export type Film = CykFilm | DerivationFilm | RunFilm | PassesFilm;

/** What shows the frames of a film. */
export interface Scene {
  parts: Element[];
  show(frame: number): void;
}
