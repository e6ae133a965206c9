// First visits to the built site and to bare Pyodide, in turn. It prints JSON for benchmarks/page.py.
import { type Browser, chromium, type Page } from "@playwright/test";
import { launchOptions } from "./chromium.ts";
import { Site } from "./site.ts";

const ROUNDS = 7;
const PROOF = 'refutes? { a^n b^n c^n | n >= 0 } "a^p b^p c^p"';

// Pyodide as npm has it, in a worker, computing nothing to speak of. These stand in for two files of its folder.
const BARE: Record<string, string> = {
  "console.html": `<body><script>
    new Worker("pyodide.js", { type: "module" }).onmessage = () => (document.body.id = "started");
  </script>`,
  "pyodide.js": `import { loadPyodide } from "./pyodide.mjs";
    postMessage((await loadPyodide()).runPython("1 + 1"));`,
};

/** The seconds from the start of the visit until something is in the page. */
async function secondsUntil(page: Page, selector: string): Promise<number> {
  const found = await page.waitForFunction(
    (wanted) => document.querySelector(wanted) && performance.now(),
    selector,
    {
      polling: 10,
      timeout: 120_000,
    },
  );
  return Number(await found.jsonValue()) / 1000;
}

async function firstVisit<T>(
  browser: Browser,
  address: string,
  watch: (page: Page) => Promise<T>,
): Promise<T> {
  const context = await browser.newContext({ serviceWorkers: "block" });
  const page = await context.newPage();
  await page.goto(address, { waitUntil: "commit" });
  const seen = await watch(page);
  await context.close();
  return seen;
}

const site = await new Site().start();
const bare = await new Site("node_modules/pyodide").start();
bare.tamper = (path, data) => (BARE[path] ? Buffer.from(BARE[path]) : data);
const browser = await chromium.launch(launchOptions);

const bytesSent = (part = "") =>
  site.sent.filter(({ path }) => path.includes(part)).reduce((sum, { bytes }) => sum + bytes, 0);

const rounds = [];
for (let round = 0; round < ROUNDS; round++) {
  site.sent.length = 0;
  const ours = await firstVisit(browser, site.url, async (page) => {
    const editor = await secondsUntil(page, "#editor .cm-line");
    const result = await secondsUntil(page, "#results table.pyramid");
    const bytes = bytesSent();
    await secondsUntil(page, '#results[aria-busy="false"]');
    return { editor, result, bytes, solverUnasked: bytesSent("solver") };
  });
  const started = await firstVisit(browser, `${bare.url}console.html`, (page) =>
    secondsUntil(page, "#started"),
  );
  rounds.push({ ...ours, bare: started });
}
site.sent.length = 0;
await firstVisit(browser, `${site.url}#code=${encodeURIComponent(PROOF)}`, (page) =>
  secondsUntil(page, "#results .yes"),
);
const solverForProof = site.sent.find(({ path }) => path.includes("solver"))?.bytes ?? 0;
console.log(JSON.stringify({ rounds, solverForProof }));

await browser.close();
site.close();
bare.close();
