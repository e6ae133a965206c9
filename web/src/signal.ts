/** Something that happens, and those who want to hear of it. */
export class Signal<T> {
  readonly #listeners = new Set<(value: T) => void>();

  /** Returns a function that ends the listening. */
  on(listener: (value: T) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  emit(value: T): void {
    [...this.#listeners].forEach((listener) => listener(value));
  }
}
