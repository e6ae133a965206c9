// One piece of work at a time, with the Run and Stop buttons and the status line.
import { byId } from "./dom";
import { Crashed, engine, Stopped } from "./engine";
import { wordsFor } from "./notices";
import * as results from "./results";

/** It gives a few words on how it went. */
export type Work = (withdrawn: AbortSignal) => Promise<string>;

const status = byId("status");
const stopButton = byId<HTMLButtonElement>("stop");

let current: AbortController | undefined;
let outcome = "";
let fetchingSolver = false;

function statusText(): string {
  if (engine.state === "loading") return "Loading the engine…";
  if (engine.state === "broken") return "The engine did not load";
  if (engine.state === "busy" && fetchingSolver) return "Fetching the solver…";
  if (current) return engine.state === "busy" ? "Running…" : "Your move";
  return outcome || "Ready";
}

function refresh(): void {
  if (status.textContent !== statusText()) status.textContent = statusText();
  status.dataset.state = engine.state;
  stopButton.ariaDisabled = String(!current && engine.state !== "busy");
  if (!current) results.settle();
  byId("results").ariaBusy = String(current !== undefined);
}

/** End the work in hand, without a word. */
export function withdraw(): void {
  if (current) {
    current.abort();
    engine.stop();
  }
  current = undefined;
  outcome = "";
  refresh();
}

/** The text has changed, so what the status line says of it no longer holds. */
export function outdate(): void {
  if (outcome) outcome = "The results are from before this change";
  refresh();
}

export function stop(): void {
  if (current) {
    withdraw();
    results.remark("Stopped.");
    outcome = "Stopped";
  } else {
    engine.stop();
  }
  refresh();
}

/** Freeing a very deep tree of an earlier run overflows the browser's stack, which is no fault of this one. */
async function withSecondTry(work: Work, withdrawn: AbortSignal): Promise<string> {
  try {
    return await work(withdrawn);
  } catch (error) {
    if (!(error instanceof Crashed) || withdrawn.aborted) throw error;
    results.clear();
    return work(withdrawn);
  }
}

/** Says whether the work came to its end. */
export async function perform(work: Work): Promise<boolean> {
  withdraw();
  results.clearInPlace();
  const own = (current = new AbortController());
  refresh();
  try {
    const words = await withSecondTry(work, own.signal);
    if (current === own) outcome = words;
    return current === own;
  } catch (error) {
    if (current === own && !(error instanceof Stopped)) {
      results.remark(wordsFor(error), "card failed");
      outcome = "Failed";
    }
    return false;
  } finally {
    if (current === own) current = undefined;
    refresh();
  }
}

stopButton.onclick = stop;
engine.changed.on(refresh);
engine.solver.on((solver) => {
  fetchingSolver = solver === "fetching";
  refresh();
});
engine.forgot.on(() => (fetchingSolver = false));
refresh();
