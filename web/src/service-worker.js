// Keeps the site for use without a network. tools/offline.ts puts BUILD in front of this.
// Every file but the front page and the licences has its version in its name, so a kept one is never out of date.

const cacheName = `cflang ${self.registration.scope}`;
const address = (path) => new URL(path, self.registration.scope).href;
// All builds keep theirs under this one name. A browser may leave the old build's worker in charge for long
// after a new build has arrived, and the old worker then serves the new build.
const frontPage = address("index.html");
const PATIENCE = 4000;

async function install() {
  const cache = await caches.open(cacheName);
  const kept = new Set((await cache.keys()).map((request) => request.url));
  await cache.addAll(BUILD.needed.map(address).filter((url) => !kept.has(url)));
  // Last, so that the kept front page never names a file that is missing. The query gets past a host's own cache.
  const response = await fetch(`${frontPage}?build=${BUILD.id}`);
  if (!response.ok) throw new Error(`the front page did not arrive: ${response.status}`);
  await cache.put(frontPage, response);
}

// This waits until no tab has the old build open, since such a tab may yet ask for one of its files.
async function dropOldBuilds() {
  const cache = await caches.open(cacheName);
  const current = new Set([frontPage, ...[...BUILD.needed, ...BUILD.optional].map(address)]);
  const old = (await cache.keys()).filter((request) => !current.has(request.url));
  await Promise.all(old.map((request) => cache.delete(request)));
  await self.clients.claim();
}

function kept(url) {
  return caches.match(url, { cacheName, ignoreVary: true });
}

// The network comes first, so that a visit gets the newest build. A lecture hall's may be there and not answer.
async function newestFrontPage(request) {
  const fresh = fetch(request, { cache: "no-cache" });
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE));
  const response = await Promise.race([fresh, late]).catch(() => undefined);
  if (response?.ok || response?.type === "opaqueredirect") return response;
  return (await kept(frontPage)) ?? fresh;
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(dropOldBuilds()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET") return;
  if ([address(""), frontPage].includes(request.url.replace(/[?#].*/s, ""))) {
    event.respondWith(newestFrontPage(request));
  } else {
    event.respondWith(kept(request.url).then((response) => response ?? fetch(request)));
  }
});
