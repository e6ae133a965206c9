// Messages about the page itself. They stay until they are closed, or the next one comes.
import { byId, element } from "./dom";
import { EngineError, Stopped } from "./engine";

export function wordsFor(error: unknown): string {
  if (error instanceof EngineError && error.hint) return `${error.message}; ${error.hint}`;
  if (error instanceof Error && /imported module|module script|preload CSS/.test(error.message)) {
    return "A part of the page could not be fetched. Check the connection, and reload.";
  }
  return error instanceof Error ? error.message : String(error);
}

export function clearNotice(): void {
  byId("notice").replaceChildren();
}

export function notify(text: string): void {
  const close = element(
    "button",
    { className: "quiet", ariaLabel: "Close this message", onclick: clearNotice },
    "✕",
  );
  byId("notice").replaceChildren(element("p", {}, text), close);
}

/** Start something that nobody waits for, and tell the user if it fails. */
export function attempt(work: Promise<unknown>): void {
  work.catch((error: unknown) => {
    if (!(error instanceof Stopped)) notify(wordsFor(error));
  });
}
