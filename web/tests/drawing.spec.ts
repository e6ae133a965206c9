import type { Locator } from "@playwright/test";
import { writeLink } from "../src/links.ts";
import { painted } from "./drawing-canvas.ts";
import { type App, expect, test, visit } from "./fixtures";

interface Point {
  x: number;
  y: number;
}

const TWO = "M = dfa <\n  start p  # keep me\n  final q\n  p, a -> q\n  # layout: p 100 100, q 300 100\n>\n";

class Pane {
  readonly app: App;
  readonly root: Locator;
  readonly canvas: Locator;
  readonly dialog: Locator;

  constructor(app: App) {
    this.app = app;
    this.root = app.page.locator("#draw-pane");
    this.canvas = this.root.getByRole("application");
    this.dialog = app.page.getByRole("dialog");
  }

  static async of(app: App, script?: string): Promise<Pane> {
    if (script !== undefined) await app.type(script);
    await app.page.getByRole("tab", { name: "Draw" }).click();
    return new Pane(app);
  }

  button(name: string): Locator {
    return this.root.getByRole("button", { name, exact: true });
  }

  async shows(states: string[], arrows: string[] = []): Promise<void> {
    const labels = async () => {
      const now = await painted(this.canvas);
      return [Object.keys(now.states).sort(), Object.keys(now.arrows).sort()];
    };
    await expect.poll(labels).toEqual([states.toSorted(), arrows.toSorted()]);
  }

  async has(text: string | RegExp): Promise<void> {
    await expect.poll(() => this.app.text()).toMatch(text);
  }

  async at(label: string): Promise<Point> {
    const { states, arrows } = await painted(this.canvas);
    const point = states[label] ?? arrows[label];
    if (!point) throw new Error(`${label} is not drawn`);
    return point;
  }

  /** In parts of the canvas's width and height. */
  async spot(across: number, down: number): Promise<Point> {
    const box = await this.canvas.boundingBox();
    if (!box) throw new Error("there is no canvas");
    return { x: box.x + across * box.width, y: box.y + down * box.height };
  }

  async click({ x, y }: Point): Promise<void> {
    await this.app.page.mouse.click(x, y);
  }

  async drag(from: Point, to: Point): Promise<void> {
    const { mouse } = this.app.page;
    await mouse.move(from.x, from.y);
    await mouse.down();
    await mouse.move(to.x, to.y, { steps: 3 });
    await mouse.up();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.app.page.keyboard.press(key);
  }

  /** Type into the dialog's fields in turn, from the one that has the focus, and confirm. */
  async fill(...fields: string[]): Promise<void> {
    await expect(this.dialog).toBeVisible();
    for (const [at, text] of fields.entries()) {
      if (at > 0) await this.press("Tab");
      await this.app.page.keyboard.insertText(text);
    }
    await this.press("Enter");
    await expect(this.dialog).toHaveCount(0);
  }
}

test("a student draws the PDA for aⁿbⁿ with the mouse, tries it, and passes the exercise", async ({
  app,
}) => {
  const sheet = 'check "language": answer "A" kind=pda == { a^n b^n | n >= 0 } upto 6';
  await app.follow(writeLink({ sheet, statement: "" }));
  const pane = await Pane.of(app);
  await pane.button("New PDA").click();
  await expect(pane.button("State")).toHaveAttribute("aria-pressed", "true");
  for (const across of [0.2, 0.5, 0.8]) await pane.click(await pane.spot(across, 0.5));
  await pane.shows(["q0", "q1", "q2"]);
  await pane.button("Final").click();
  await pane.has("final q2");

  await pane.button("Arrow").click();
  await pane.click(await pane.at("q0"));
  await pane.click(await pane.at("q0"));
  await pane.fill("a", "", "A");
  await pane.drag(await pane.at("q0"), await pane.at("q1"));
  await pane.fill("");
  await pane.click(await pane.at("q1"));
  await pane.click(await pane.at("q2"));
  await pane.fill("", "Z", "Z");
  await pane.click(await pane.at("q1"));
  await pane.click(await pane.at("q1"));
  await pane.fill("b", "A");
  await pane.shows(["q0", "q1", "q2"], ["a, ε → A", "ε, ε → ε", "b, A → ε", "ε, Z → Z"]);
  await pane.has(/^A = pda </);

  await pane.button("Try a word…").click();
  for (const [word, verdict] of Object.entries({ aabb: /^yes/, aab: /^no/ })) {
    await pane.dialog.getByLabel("Word").fill(word);
    await pane.press("Enter");
    await expect(pane.dialog.locator(".verdict")).toHaveText(verdict);
  }
  await pane.press("Escape");
  await app.page.locator("#run").click();
  await expect(app.results).toContainText("Every check passes");
});

test("the mouse moves, changes and erases, and each is one step to undo", async ({ app }) => {
  const pane = await Pane.of(app, TWO);
  await pane.shows(["p", "q"], ["a"]);
  const q = await pane.at("q");
  await pane.drag(q, { x: q.x, y: q.y + 110 });
  await pane.has(/layout: p 100 100, q 300 (19|20)\d\n/);
  const arrow = await pane.at("a");
  await app.page.mouse.dblclick(arrow.x, arrow.y);
  await pane.fill("b, c");
  await pane.has("start p  # keep me\n  final q\n  p, b -> q\n  p, c -> q\n");
  await pane.button("Erase").click();
  await pane.click(await pane.at("q"));
  await pane.shows(["p"]);
  for (let step = 0; step < 3; step++) await pane.button("Undo").click();
  await expect.poll(() => app.text()).toBe(TWO);
  await pane.shows(["p", "q"], ["a"]);
});

test("the keyboard alone adds, renames, moves and deletes states and arrows", async ({ app }) => {
  const pane = await Pane.of(app, "");
  await pane.button("New NFA").press("Enter");
  await expect(pane.canvas).toBeFocused();
  await pane.press("n", "n");
  await expect(pane.root.locator(".spoken")).toHaveText("State q1");
  await pane.press("f", "Shift+ArrowDown", "Enter");
  await pane.fill("end");
  await pane.has(/final end\n {2}# layout: q0 80 140, end 250 160\n/);

  await pane.press("ArrowLeft", "a", "ArrowDown", "Tab");
  await pane.fill("0");
  await pane.has("q0, 0 -> end");
  await pane.press("ArrowRight", "ArrowRight");
  await expect(pane.root.locator(".spoken")).toHaveText("Arrow from q0 to end: 0");
  await pane.press("Enter", "Shift+Tab", "ArrowUp", "Tab");
  await pane.fill("1");
  await pane.shows(["q0", "end"], ["1"]);
  await pane.has("q0, 1 -> q0");

  await pane.press("Escape", "ArrowLeft", "Delete");
  await pane.shows(["q0", "end"]);
  await pane.press("ArrowRight", "Delete");
  await expect(pane.root.locator(".remarks")).toContainText("no start state");
  await pane.press("ControlOrMeta+z");
  await pane.shows(["q0", "end"]);
});

test("a state that the keys are moving keeps its place when another edit arrives", async ({ app }) => {
  const pane = await Pane.of(app, TWO);
  await pane.shows(["p", "q"], ["a"]);
  await pane.canvas.focus();
  await pane.press("Escape", "ArrowRight");
  await app.page.keyboard.down("Shift");
  await pane.press("ArrowDown", "F");
  await expect(pane.root.locator(".spoken")).toContainText("final");
  await app.page.keyboard.up("Shift");
  await pane.has("# layout: p 100 120, q 300 100");
  await pane.press("ControlOrMeta+z");
  await pane.has("# layout: p 100 100, q 300 100");
  await expect.poll(async () => (await pane.at("p")).y - (await pane.at("q")).y).toBe(0);
});

test("the drawing follows the text, and stays while that cannot be read", async ({ app }) => {
  const pane = await Pane.of(app, `# 😀😀\n${TWO}`);
  await pane.shows(["p", "q"], ["a"]);
  await app.type(`# 😀😀\n${TWO.replace("p, a -> q", "p, a ->")}`);
  await expect(pane.root.locator(".remarks")).toContainText(
    "The drawing is out of date: line 5: a state must follow",
  );
  expect(Object.keys((await painted(pane.root.locator(".canvas"))).arrows)).toEqual(["a"]);
  const script = `# 😀😀\nN = nfa <start s>\n${TWO.replace("p, a -> q", "p, b -> r")}`;
  await app.type(script);
  await pane.shows(["p", "q", "r"], ["b"]);
  await pane.root.getByLabel("Machine").selectOption("N (NFA)");
  await pane.shows(["s"]);
  await pane.canvas.press("ArrowRight");
  await pane.press("f");
  await expect.poll(() => app.text()).toBe(script.replace("start s", "start s; final s"));
});

test("a refused edit says why, and keeps what was typed", async ({ app }) => {
  const pane = await Pane.of(app, TWO);
  await pane.shows(["p", "q"], ["a"]);
  await pane.canvas.focus();
  await pane.press("Escape", "ArrowRight", "Enter", "q", "Enter");
  await expect(pane.dialog.getByRole("alert")).toContainText("there is a state q already");
  await expect(pane.dialog.getByLabel("Name")).toHaveValue("q");
  await pane.press("Escape");
  expect(await app.text()).toBe(TWO);
});

test("a file keeps its places from saving to opening, and its names stay text", async ({ app }) => {
  const name = "<img src=x onerror=a()>";
  const pane = await Pane.of(
    app,
    `M = dfa <\n start "${name}"; final q; "${name}", "&" -> q\n # layout: "${name}" 70 90, q 400 200\n>`,
  );
  await pane.shows([name, "q"], ["&"]);
  const file = await app.downloaded(() => pane.button("Save .jff").click());
  expect(file.name).toBe("M.jff");
  expect(file.text).toContain("<x>400.0</x><y>200.0</y><final/>");

  await app.type("");
  await expect(pane.button("New PDA")).toBeVisible();
  const buffer = Buffer.from(`\ufeff${file.text}`, "utf16le");
  await pane.root
    .locator("input[type=file]")
    .setInputFiles({ name: "<img src=y>.jff", mimeType: "text/xml", buffer });
  await pane.shows([name, "q"], ["&"]);
  await pane.has(`# layout: "${name}" 70 90, q 400 200`);
  await expect(pane.root.locator(".news")).toContainText("<img src=y>.jff is now");
  await pane.canvas.focus();
  await pane.press("ArrowRight", "a");
  await expect(pane.root.locator(".spoken")).toHaveText(`State ${name}, start`);
  await expect(pane.dialog.getByLabel("From")).toContainText(name);
  await expect(app.page.locator("img")).toHaveCount(0);
  await pane.press("Escape");
});

test("a dropped file is drawn, in the colours of the theme", async ({ app }) => {
  await app.drop({
    "half.jff": '<structure><type>pda</type><state id="0" name="lone"><x>9</x><y>9</y></state></structure>',
  });
  const pane = new Pane(app);
  await pane.shows(["lone"]);
  const colour = async () => (await painted(pane.canvas)).colour;
  const light = await colour();
  await app.page.emulateMedia({ colorScheme: "dark" });
  await expect.poll(colour).not.toBe(light);
  await app.page.emulateMedia({ colorScheme: "light" });
});

test.describe("on a phone", () => {
  test.use({
    viewport: { width: 375, height: 720 },
    hasTouch: true,
    isMobile: true,
    serviceWorkers: "block",
  });

  test("a finger draws and moves, and the drawing survives a reload", async ({ page, site }) => {
    const app = await visit(page, `${site.url}#code=1`);
    const touch = await page.context().newCDPSession(page);
    const tap = ({ x, y }: Point) => page.touchscreen.tap(x, y);

    async function swipe(from: Point, to: Point): Promise<void> {
      await touch.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: [from] });
      for (const part of [0.3, 0.6, 1]) {
        const point = { x: from.x + part * (to.x - from.x), y: from.y + part * (to.y - from.y) };
        await touch.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: [point] });
      }
      await touch.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    }

    const pane = await Pane.of(app);
    await pane.button("New DFA").tap();
    await expect(pane.button("State")).toHaveAttribute("aria-pressed", "true");
    await pane.canvas.scrollIntoViewIfNeeded();
    await tap(await pane.spot(0.25, 0.4));
    await pane.shows(["q0"]);
    await tap(await pane.spot(0.75, 0.4));
    await pane.shows(["q0", "q1"]);
    expect((await pane.at("q1")).y).toBeCloseTo((await pane.spot(0.75, 0.4)).y, -0.5);
    const before = await app.text();
    await swipe(await pane.at("q1"), await pane.spot(0.75, 0.6));
    await expect.poll(() => app.text()).not.toBe(before);
    await pane.button("Arrow").tap();
    await swipe(await pane.at("q0"), await pane.at("q1"));
    await pane.fill("a");
    await tap(await pane.at("q0"));
    await tap(await pane.at("q0"));
    await pane.fill("b");
    await pane.shows(["q0", "q1"], ["a", "b"]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);

    const text = await app.text();
    await page.reload();
    await Pane.of(app);
    await pane.shows(["q0", "q1"], ["a", "b"]);
    expect(await app.text()).toBe(text);
    expect((await pane.at("q1")).y).toBeGreaterThan((await pane.at("q0")).y + 20);
  });
});

test("edits wait for a run, say so, and survive its Stop", async ({ app }) => {
  await app.type(`${TWO}print "begun"\nfor i in 1..100000: for j in 1..100000: k = i`);
  const pane = await Pane.of(app);
  await pane.shows(["p", "q"], ["a"]);
  await pane.canvas.press("ControlOrMeta+Enter");
  await expect(app.page.locator("#results-pane")).toBeFocused();
  await expect(app.results).toContainText("begun");
  await Pane.of(app);
  await pane.canvas.focus();
  await pane.press("n", "n", "f");
  await expect(pane.root).toContainText("waits for the engine");
  await pane.press("ControlOrMeta+.");
  await pane.shows(["p", "q", "q0", "q1"], ["a"]);
  await pane.has(/final q,? q1/);
  await expect(pane.root).not.toContainText("waits for the engine");
});
