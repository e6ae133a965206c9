// Keeps the site for use without a network. tools/offline.ts puts BUILD in front of this.
// Every file but the front page and the licences has its version in its name, so a kept one is never out of date.

const cacheName = `cflang ${self.registration.scope}`;
const address = (path) => new URL(path, self.registration.scope).href;
// A new build installs while the old one is still in use, so each has a front page of its own.
const frontPage = address(`index.html?build=${BUILD.id}`);
const PATIENCE = 4000;

async function install() {
  const cache = await caches.open(cacheName);
  const kept = new Set((await cache.keys()).map((request) => request.url));
  await cache.addAll([frontPage, ...BUILD.needed.map(address)].filter((url) => !kept.has(url)));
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
  if ([address(""), address("index.html")].includes(request.url.replace(/[?#].*/s, ""))) {
    event.respondWith(newestFrontPage(request));
  } else {
    event.respondWith(kept(request.url).then((response) => response ?? fetch(request)));
  }
});
