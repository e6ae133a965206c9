import type { Locator } from "@playwright/test";
import { painted } from "./drawing-canvas.ts";
import { type App, expect, test } from "./fixtures";

async function stepper(app: App, script: string): Promise<Locator> {
  await app.run(script);
  await app.results.getByRole("button", { name: "Step through" }).click();
  const steps = app.results.getByRole("region", { name: "Steps" });
  await expect(steps.getByRole("button", { name: "Next" })).toBeFocused();
  return steps;
}

async function press(app: App, key: string, times = 1): Promise<void> {
  for (let count = 0; count < times; count++) await app.page.keyboard.press(key);
}

test("a CYK table fills entry by entry, with the cells that make each", async ({ app }) => {
  const steps = await stepper(
    app,
    'cyk grammar <S -> AB | BC; A -> BA | a; B -> CC | b; C -> AB | a> "baaba"',
  );
  const entries = steps.locator(".cell span:visible");
  await expect(entries).toHaveCount(0);
  await steps.getByRole("button", { name: "Next" }).click();
  await expect(entries).toHaveText(["B"]);
  await steps.getByTitle("cell 2–4").click();
  await expect(steps.locator(".caption")).toContainText(
    "C derives a (cell 2) and C derives ab (cell 3–4), so B → CC",
  );
  await expect(steps.locator(".cell.left small, .cell.right small, .cell.made small")).toHaveText([
    "2",
    "3–4",
    "2–4",
  ]);
  await expect(steps.locator(".cell .used")).toHaveText(["C", "C", "B"]);
  await expect(steps.locator(".letter.right")).toHaveText(["a", "b"]);
  await press(app, "ArrowLeft");
  await expect(steps.getByTitle("cell 2–4").locator("span:visible")).toHaveCount(0);
  await press(app, "End");
  await expect(steps.locator(".cell .mark")).toHaveCount(9);
  await expect(steps.getByRole("button", { name: "Next" })).toBeDisabled();
});

test("a derivation grows its tree, and shrinks it again", async ({ app }) => {
  const steps = await stepper(app, 'derive grammar <S -> AB; A -> a; B -> bB | ε> "ab" order=right');
  for (const form of ["AB", "AbB", "Ab", "ab"]) {
    await press(app, "ArrowRight");
    await expect(steps.locator(".form")).toHaveText(`⇒ ${form}`);
  }
  await expect(steps.locator("svg text:visible")).toHaveText(["S", "A", "a", "B", "b", "B", "ε"]);
  await steps.getByRole("slider").fill("2");
  await expect(steps.locator("svg .new")).toHaveText(["b", "B"]);
  await steps.getByRole("button", { name: "Back" }).click();
  await expect(steps.locator("svg text:visible")).toHaveText(["S", "A", "B"]);
});

test("a run shows the input, the stack, and the state and the move lit", async ({ app }) => {
  const pda =
    "pda <start p; stack Z; final f; p, a, Z -> p, AZ; p, a, A -> p, AA; p, b, A -> f, ε; f, b, A -> f, ε>";
  const steps = await stepper(app, `run (${pda}) "aabb"`);
  const lit = async () => (await painted(steps.locator(".machine"))).lit;
  await expect.poll(lit).toEqual(["p"]);
  await press(app, "ArrowRight", 2);
  await expect(steps.locator(".stack li")).toHaveText(["A", "A", "Z"]);
  await expect(steps.locator(".tape .read")).toHaveText(["a", "a"]);
  expect(await lit()).toEqual(["p", "a, Z → AZ\n▸a, A → AA◂"]);
  await press(app, "ArrowRight");
  await expect(steps.locator(".stack li")).toHaveText(["A", "Z"]);
  expect(await lit()).toEqual(["f", "b, A → ε"]);
  await press(app, "Home");
  await expect(steps.locator(".stack li")).toHaveText(["Z"]);
});

test("a pass strikes out rules and puts in others", async ({ app }) => {
  const steps = await stepper(app, "nounit grammar <S -> A | b; A -> a>");
  await press(app, "ArrowRight", 2);
  await expect(steps.locator(".caption")).toContainText("Remove the unit rules");
  await expect(steps.locator("del")).toHaveText(["A"]);
  await expect(steps.locator("ins")).toHaveText(["a"]);
  await expect(steps.locator("table")).toContainText("S ⇒* A and A → a");
});

test("symbols and names stay text in every kind of step", async ({ app }) => {
  const odd = "<img/src=x>";
  const grammar = `G = grammar <S -> "${odd}" S | "${odd}">\n`;
  const machine = `P = pda <start "${odd}"; stack "${odd}"; final "${odd}"; "${odd}", "${odd}", ε -> "${odd}", ε>\n`;
  for (const statement of [`cyk G "${odd}"`, `tree G "${odd}"`, "cnf G", `run P "${odd}"`]) {
    const steps = await stepper(app, grammar + machine + statement);
    await press(app, "End");
    await expect(steps).toContainText(odd);
    await expect(steps.locator("img")).toHaveCount(0);
  }
  await expect.poll(async () => (await painted(app.results.locator(".machine"))).lit[0]).toBe(odd);
});

test("a long run shows a window of its input, and a table that is too large is refused", async ({ app }) => {
  const steps = await stepper(app, '"a"^1000 in dfa <start p; final p; p, a -> p>');
  await press(app, "End");
  await expect(steps.locator(".count")).toHaveText("1000 / 1000");
  await expect(steps.locator(".tape .read")).toHaveCount(60);
  await app.run('"a"^50 in grammar <S -> b>');
  await app.results.getByRole("button", { name: "Step through" }).click();
  await expect(app.results.getByRole("alert")).toContainText("steps through at most 40");
});
