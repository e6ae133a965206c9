import { expect, test } from "./fixtures";

test("a script runs, and its results are documents", async ({ app }) => {
  const script = 'G = grammar <S -> aSb | ε>\ncyk G "aabb"\n"aab" ∈ G';
  await app.run(script);
  expect(await app.text()).toBe(script);
  await expect(app.results.locator("table.pyramid")).toBeVisible();
  await expect(app.results.locator(".card").last().locator(".no").first()).toHaveText("no");
});

test("a picture is drawn by Graphviz, and what came before it is shown once", async ({ app }) => {
  await app.run('for n in 1..2 do print "round"; draw dfa regex "(ab)*" end');
  await expect(app.results.getByText("round", { exact: true })).toHaveCount(2);
  await expect(app.results.locator("img")).toHaveCount(2);
  await expect(app.results.locator("img").first()).not.toHaveJSProperty("naturalWidth", 0);
});

test("a proof may use the solver", async ({ app }) => {
  await app.run('refutes? { a^n b^n c^n | n >= 0 } "a^p b^p c^p"');
  await expect(app.results.locator(".yes").first()).toHaveText("yes");
});
