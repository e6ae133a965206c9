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

test("Stop ends a computation, the page lives meanwhile, and the next run works", async ({ app }) => {
  await app.type('print "begun"\nfor i in 1..100000: for j in 1..100000: k = i');
  await app.button("Run").click();
  await expect(app.results).toContainText("begun");
  await app.type("typed while it runs");
  expect(await app.text()).toBe("typed while it runs");
  await expect(app.page.locator("#status")).toHaveText("Running…");
  await app.page.keyboard.press("ControlOrMeta+.");
  await expect(app.results).toContainText("Stopped.");
  await app.run("count grammar <S -> (S)S | ε> 20");
  await expect(app.results).toContainText(/16,?796/);
});

test("an error is underlined at its span, whatever comes before it, until the text changes", async ({
  app,
}) => {
  await app.run('print "😀 e\u0301"\nG = grammar <S -> a>\ncyk Missing "a"');
  const underlined = app.page.locator(".cm-lintRange-error");
  await expect(underlined).toHaveText("Missing");
  await app.button("Go to the error").click();
  await app.page.keyboard.type("X");
  expect(await app.text()).toContain("cyk XMissing");
  await expect(underlined).toHaveCount(0);
});

test("the pumping game is played by keyboard, and the script goes on after it", async ({ app }) => {
  await app.type('play { a^n b^n c^n | n >= 0 } p=3\nprint "afterwards"');
  await app.page.keyboard.press("ControlOrMeta+Enter");
  await expect(app.page.getByLabel("word>")).toBeFocused();
  await app.page.keyboard.type("a^p b^p c^p\n");
  await expect(app.page.getByLabel("i>")).toBeFocused();
  await app.page.keyboard.type("2\n");
  await app.finished();
  await expect(app.results).toContainText("You win");
  await expect(app.results.getByText("I split it")).toHaveCount(1);
  await expect(app.results.locator(".card").last()).toHaveText("afterwards");
});

test("nesting beyond the limit is refused, as on the command line", async ({ app }) => {
  await app.run(`${"(".repeat(90)}7${")".repeat(90)}\n${"(".repeat(3000)}7${")".repeat(3000)}`);
  await expect(app.results.locator(".card").first()).not.toHaveClass(/failed/);
  await expect(app.results.locator(".is-error")).toContainText("nesting");
});

test("text stays text in results, labels and pictures", async ({ app }) => {
  const markup = "<img src=x onerror=alert(1)><b>&amp;</b>";
  const statements = [
    `print "${markup}"`,
    `G = grammar <S -> "${markup}" S | "]]></svg>">`,
    "G",
    'w = shortest (G − {"]]></svg>"})',
    "tree G w",
    "P = pda G",
    "P",
    "draw P",
    `check "${markup}": empty? G`,
    `load "${markup}"`,
  ];
  await app.follow(`#code=${encodeURIComponent(statements.join("\n"))}`);
  await expect(app.results.locator(".is-print")).toHaveText(markup);
  await expect(app.results.locator(".is-error")).toContainText(`there is no file ${markup}`);
  await expect(app.results.locator("svg text").filter({ hasText: markup })).not.toHaveCount(0);
  await expect(app.page.locator("main b, main img:not([src^='data:image/svg'])")).toHaveCount(0);
  const labels = await app.results.locator("img").evaluate((image: HTMLImageElement) => {
    const bytes = Uint8Array.from(atob(image.src.split(",")[1] ?? ""), (byte) => byte.charCodeAt(0));
    const picture = new DOMParser().parseFromString(new TextDecoder().decode(bytes), "image/svg+xml");
    return [...picture.querySelectorAll("text")].map((label) => label.textContent);
  });
  expect(labels.join()).toContain(markup);
});

test("what overflows the browser's stack is refused, and never costs a later run", async ({ app }) => {
  await app.run(`limits nesting=100000\n${"(".repeat(5000)}7${")".repeat(5000)}`);
  await expect(app.results.locator(".failed")).toContainText("nested too deeply for a browser");
  await app.run('Deep = tree grammar <S -> aS | ε> "a"^9000');
  await app.run('Many = words regex "(a|b)*" upto 15');
  await expect(app.results.locator(".failed")).toHaveCount(0);
});
