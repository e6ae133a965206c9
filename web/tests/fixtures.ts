import { readFile } from "node:fs/promises";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { Site } from "../tools/site.ts";

export { expect };

/** The page, as a user works it. */
export class App {
  readonly page: Page;
  readonly editor: Locator;
  readonly results: Locator;
  readonly notice: Locator;

  constructor(page: Page) {
    this.page = page;
    this.editor = page.locator("#editor .cm-content");
    this.results = page.locator("#results");
    this.notice = page.locator("#notice");
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** Choose from one of the dialogs in the header. */
  async choose(menu: string, choice: string): Promise<void> {
    await this.page.locator("header").getByRole("button", { name: menu }).click();
    await this.page.locator("dialog .choice b").getByText(choice, { exact: true }).click();
  }

  async newScript(): Promise<void> {
    await this.page.keyboard.press("Escape");
    await this.choose("Files", "New script");
    await this.page.getByRole("tab", { name: "Results" }).click();
    await this.editor.focus();
  }

  /** Follow a link without loading the page again. */
  async follow(hash: string): Promise<void> {
    await this.page.evaluate(async (target) => {
      const heard = new Promise((resolve) => addEventListener("hashchange", resolve, { once: true }));
      location.hash = target;
      await heard;
    }, hash);
    await this.finished();
  }

  async drop(files: Record<string, string | Buffer>): Promise<void> {
    const encoded = Object.entries(files).map(
      ([name, data]) => [name, Buffer.from(data).toString("base64")] as const,
    );
    const dataTransfer = await this.page.evaluateHandle((all) => {
      const made = new DataTransfer();
      for (const [name, base64] of all) {
        made.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name));
      }
      return made;
    }, encoded);
    await this.editor.dispatchEvent("drop", { dataTransfer });
  }

  /** Replace the editor's text. */
  async type(script: string): Promise<void> {
    await this.editor.focus();
    await this.page.keyboard.press("ControlOrMeta+a");
    await (script ? this.page.keyboard.insertText(script) : this.page.keyboard.press("Delete"));
  }

  /** Only the lines in view are in the document, so this asks CodeMirror. */
  text(): Promise<string> {
    return this.editor.evaluate((content) => {
      const { cmTile } = content as unknown as {
        cmTile: { root: { view: { state: { doc: { toString(): string } } } } };
      };
      return cmTile.root.view.state.doc.toString();
    });
  }

  async finished(): Promise<void> {
    await expect(this.results).toHaveAttribute("aria-busy", "false");
  }

  async run(script: string): Promise<void> {
    await this.type(script);
    await this.page.locator("#run").click();
    await this.finished();
  }

  /** The name and the text of the file that an action downloads. */
  async downloaded(action: () => Promise<void>): Promise<{ name: string; text: string }> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return { name: download.suggestedFilename(), text: await readFile(await download.path(), "utf8") };
  }
}

export const test = base.extend<{ app: App }, { site: Site; started: App }>({
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads what a fixture needs from this pattern
    async ({}, use) => {
      const site = await new Site().start();
      await use(site);
      site.close();
    },
    { scope: "worker" },
  ],
  // Starting an engine takes seconds, so the tests share one.
  started: [
    async ({ browser, site }, use) => {
      const context = await browser.newContext({ serviceWorkers: "block" });
      await use(await visit(await context.newPage(), site.url));
      await context.close();
    },
    { scope: "worker", timeout: 120_000 },
  ],
  app: async ({ started }, use) => {
    const errors: Error[] = [];
    const note = (error: Error) => errors.push(error);
    started.page.on("pageerror", note);
    await started.newScript();
    await use(started);
    started.page.off("pageerror", note);
    expect(errors).toEqual([]);
  },
});

/** A first visit, in a browser that has nothing stored. */
export async function visit(page: Page, address: string): Promise<App> {
  const app = new App(page);
  await page.goto(address);
  await app.finished();
  return app;
}
