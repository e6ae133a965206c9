import { readFile } from "node:fs/promises";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { Site } from "../tools/site.ts";

export { expect };

/** The page, as a user works it. */
export class App {
  readonly page: Page;
  readonly editor: Locator;
  readonly results: Locator;

  constructor(page: Page) {
    this.page = page;
    this.editor = page.locator("#editor .cm-content");
    this.results = page.locator("#results");
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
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
      const { cmTile } = content as unknown as { cmTile: { root: { view: { state: { doc: { toString(): string } } } } } };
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
      const app = new App(await context.newPage());
      await app.page.goto(site.url);
      await app.finished();
      await use(app);
      await context.close();
    },
    { scope: "worker", timeout: 120_000 },
  ],
  app: async ({ started }, use) => {
    const errors: Error[] = [];
    const note = (error: Error) => errors.push(error);
    started.page.on("pageerror", note);
    await use(started);
    started.page.off("pageerror", note);
    expect(errors).toEqual([]);
  },
});
