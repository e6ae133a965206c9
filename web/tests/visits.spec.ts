// What needs a browser of its own: first visits, reloads, and a network or a storage that fails.
import { test as base, type Page } from "@playwright/test";
import { Site } from "../tools/site.ts";
import { App, expect, visit } from "./fixtures";

const PROOF = 'refutes? { a^n b^n c^n | n >= 0 } "a^p b^p c^p"';

const test = base.extend<{ site: Site }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads what a fixture needs from this pattern
  site: async ({}, use) => {
    const site = await new Site().start();
    await use(site);
    site.close();
  },
});

function withoutEngine(site: Site): void {
  site.tamper = (path, data) => (path.includes("/worker-") ? new Promise(() => undefined) : data);
}

function unplug(site: Site): void {
  site.tamper = () => {
    throw new Error("no network");
  };
}

async function kept(page: Page): Promise<void> {
  await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
}

test("the editor works before the engine has loaded, and work survives a reload and a link", async ({
  page,
  site,
}) => {
  withoutEngine(site);
  const app = new App(page);
  await page.goto(site.url);
  await expect(page.locator("#status")).toHaveText("Loading the engine…");
  await app.type("my own work\n");
  await page.keyboard.type("noleft");
  await expect(page.getByRole("option").first()).toContainText("noleftrec");
  await page.reload();
  await expect(app.editor).toContainText("my own work");

  const other = new App(await page.context().newPage());
  await other.page.goto(`${site.url}index.html#code=from%20a%20link`);
  await expect(other.editor).toHaveText("from a link");
  await other.type("from a link, and edited");
  await other.page.reload();
  await expect(other.editor).toHaveText("from a link, and edited");
  await page.reload();
  await expect(app.editor).toContainText("my own work");

  await other.choose("Files", "first.cfl");
  await other.type("typed in the other tab");
  await expect(app.editor).toHaveText("typed in the other tab");
});

for (const [how, breakStorage] of Object.entries({
  full: () => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  },
  forbidden: () => {
    for (const name of ["localStorage", "sessionStorage"]) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException("forbidden", "SecurityError");
        },
      });
    }
  },
})) {
  test(`when storage is ${how}, the page says so and keeps the work in memory`, async ({ page, site }) => {
    withoutEngine(site);
    await page.addInitScript(breakStorage);
    const app = new App(page);
    await page.goto(site.url);
    await app.type("my own work");
    await expect(app.notice).toContainText("will not survive a reload");
    await app.choose("Examples", "cyk");
    await app.choose("Files", "first.cfl");
    expect(await app.text()).toBe("my own work");
  });
}

test("an engine that did not arrive is reported, and Run tries again", async ({ page, site }) => {
  site.tamper = (path, data) => (path.includes("/packages-") ? Buffer.from("not found") : data);
  const app = await visit(page, site.url);
  await expect(app.results).toContainText("the engine could not be loaded");
  site.tamper = (_, data) => data;
  await app.run("6 * 7");
  await expect(app.results).toContainText("42");
});

test("after one visit it works offline, and the solver does once a proof has needed it", async ({
  page,
  site,
}) => {
  const asked: string[] = [];
  page.context().on("request", (request) => asked.push(request.url()));
  await page.goto(`${site.url}licences.txt`);
  await page.evaluate(async (url) => {
    await (await caches.open(`cflang ${url}`)).put("assets/of-an-old-build.js", new Response(""));
  }, site.url);
  const app = await visit(page, site.url);
  await expect(app.results.locator("table.pyramid")).toBeVisible();
  await expect(app.results.locator(".failed")).toHaveCount(0);
  await kept(page);
  expect(await page.evaluate(() => caches.match("assets/of-an-old-build.js").then(Boolean))).toBe(false);
  expect(site.sent.filter(({ path }) => path.includes("solver"))).toEqual([]);

  unplug(site);
  await app.run(`draw dfa regex "ab"\n${PROOF}`);
  await expect(app.results.locator("img")).toBeVisible();
  await expect(app.results.locator(".is-error")).toContainText("this needs the solver");

  site.tamper = (_, data) => data;
  await app.run(PROOF);
  await expect(app.results.locator(".yes").first()).toHaveText("yes");
  const solver = site.url + site.sent.find(({ path }) => path.includes("solver"))?.path;
  await expect.poll(() => page.evaluate(async (url) => Boolean(await caches.match(url)), solver)).toBe(true);

  unplug(site);
  await page.reload();
  await expect(app.results.locator(".yes").first()).toHaveText("yes");
  expect(asked.filter((url) => !url.startsWith(site.url) && !url.startsWith("data:"))).toEqual([]);
});

/** A build with another heading, which needs one more file. */
function publishNewer(site: Site, file: string): void {
  site.tamper = (path, data) => {
    if (path === "index.html") return Buffer.from(data.toString().replace("<h1>cflang", "<h1>newer"));
    if (path !== "service-worker.js") return data;
    return Buffer.from(data.toString().replace('"needed":[', `"needed":["${file}",`));
  };
}

/** How the next build's install ends. The browser's own look for one may come between, so ask until it settles. */
function update(page: Page): Promise<ServiceWorkerState | undefined> {
  return page.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update().catch(() => undefined);
    const worker = registration.installing ?? registration.waiting;
    if (worker?.state === "installing") await new Promise((resolve) => (worker.onstatechange = resolve));
    return worker?.state;
  });
}

test("a new build shows at the next visit, and offline too once all of it has arrived", async ({
  page,
  site,
}) => {
  const heading = page.locator("h1");
  const app = await visit(page, site.url);
  await kept(page);

  publishNewer(site, "assets/lost-on-the-way.js");
  await expect.poll(() => update(page)).toBe("redundant");
  await page.reload();
  await expect(heading).toHaveText("newer");
  unplug(site);
  await page.reload();
  await expect(heading).toHaveText("cflang");

  publishNewer(site, "licences.txt");
  await expect.poll(() => update(page)).toBe("installed");
  unplug(site);
  await page.reload();
  await expect(heading).toHaveText("newer");
  await app.run("6 * 7");
  await expect(app.results).toContainText("42");
});
