import { expect, test } from "./fixtures";

test("commands, variables, words and comments have their colours", async ({ app }) => {
  await app.type('G = grammar <S -> aS | b>; cyk G "ab" # why\n{ w | #a(w) > 1 }');
  await expect(app.editor.locator(".is-keyword")).toHaveText(["grammar <", ">", "cyk"]);
  await expect(app.editor.locator(".is-variable")).toHaveText(["G", "S", "S", "G"]);
  await expect(app.editor.locator(".is-string")).toHaveText(['"ab"']);
  await expect(app.editor.locator(".is-comment")).toHaveText(["# why"]);
});

test("completion offers commands, bound names, options and their values", async ({ app }) => {
  const { keyboard } = app.page;
  async function complete(typed: string, offered: string): Promise<void> {
    await keyboard.insertText(typed);
    await keyboard.press("Control+Space");
    const option = app.page.getByRole("option", { selected: true });
    await expect(option).toContainText(offered);
    await option.click();
  }
  await app.type("Brackets = 1\n");
  await complete("nolef", "noleftrec");
  await keyboard.insertText("; ");
  await complete("derive", "derive");
  await complete(" Brac", "Brackets");
  await complete(' "a" ord', "order=");
  await complete("ri", "right");
  expect(await app.text()).toBe('Brackets = 1\nnoleftrec; derive Brackets "a" order=right');
});

test("a blank turns \\cup into ∪, but not in quotes", async ({ app }) => {
  await app.page.keyboard.type('A \\cup B \\nosuch "\\to x"');
  await app.button("ε").click();
  expect(await app.text()).toBe('A ∪ B \\nosuch "\\to x"ε');
});

test("F1 explains the command at the cursor, and its example runs", async ({ app }) => {
  await app.type("noleftrec");
  await app.page.keyboard.press("F1");
  await expect(app.page.getByRole("dialog", { name: "noleftrec" })).toContainText("noleftrec G");
  await app.button("Run the example").click();
  await app.finished();
  await expect(app.results.locator("table.rules")).not.toHaveCount(0);
});

test("Tab leaves the editor, and a dialog gives the focus back", async ({ app }) => {
  const { keyboard } = app.page;
  await app.type("6 * 7");
  await keyboard.press("Tab");
  await expect(app.button("Run")).toBeFocused();
  await keyboard.press("Enter");
  await expect(app.results).toContainText("42");
  for (let times = 0; times < 3; times++) await keyboard.press("Shift+Tab");
  await expect(app.button("Share")).toBeFocused();
  await keyboard.press("Enter");
  await expect(app.page.getByRole("dialog", { name: "Share" })).toBeVisible();
  await keyboard.press("Escape");
  await expect(app.button("Share")).toBeFocused();
});

test("on a phone, wide results scroll by themselves and the page does not", async ({ app }) => {
  const before = app.page.viewportSize() ?? { width: 1280, height: 720 };
  await app.page.setViewportSize({ width: 340, height: 640 });
  await app.run('use arithmetic\nlalr arithmetic\ncyk grammar <S -> SS | a> "a"^12');
  const overflow = await app.page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  await app.page.setViewportSize(before);
  expect(overflow).toBeLessThanOrEqual(0);
});
