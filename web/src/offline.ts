// The page's side of working offline. The other is service-worker.js.
import solverUrl from "../build/engine/solver.bin?url";
import { engine } from "./engine";

/** The service worker uses the same name. Two sites on one host have a cache each. */
const cacheName = `cflang ${new URL(".", location.href).href}`;

export async function keepSolver(): Promise<void> {
  if (!isSecureContext) throw new Error("working offline needs https");
  const cache = await caches.open(cacheName);
  if (!(await cache.match(solverUrl, { ignoreVary: true }))) await cache.add(solverUrl);
}

/** The page works without any of this, so a browser that refuses is left in peace. */
export function prepareForOffline(): void {
  const ignore = () => undefined;
  // Not before the first run is over: the two would fetch the same files at once.
  const registerIfIdle = () => {
    if (engine.state !== "idle") return;
    stopListening();
    if ("serviceWorker" in navigator) navigator.serviceWorker.register("service-worker.js").catch(ignore);
  };
  const stopListening = engine.changed.on(() => setTimeout(registerIfIdle));
  engine.solver.on((solver) => {
    if (solver === "fetched") keepSolver().catch(ignore);
  });
}
