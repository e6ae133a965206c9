/** The text in the editor, for the parts of the page that read and change it. Offsets count UTF-16 units. */
export interface Script {
  text(): string;
  /** A step of its own for undo. It does not move the focus. */
  replace(from: number, to: number, insert: string): void;
  cursor(): number;
  undo(): void;
  redo(): void;
  /** Also hears when another script or answer is opened. Returns a function that ends the listening. */
  onChange(listener: () => void): () => void;
  /** In an exercise, the name of the answer that is being written. */
  answerName(): string | undefined;
}
