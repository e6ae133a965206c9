import { readLink, writeLink } from "../src/links";
import { type App, expect, test, visit } from "./fixtures";

const SHEET = `# Give a grammar for aⁿbⁿ.
G = answer "G" kind=grammar
check "language" points=2: G == grammar <S -> aSb | ε> upto 8`;

async function check(app: App, answer: string): Promise<void> {
  await app.type(answer);
  await app.button("Check").click();
  await app.finished();
}

// These are promises to those who have shared a link. Add to them, and never change one.
test("links that were given out read as they did", () => {
  expect(readLink("#code=1%20%2B%202%0A%CE%B5")).toEqual({ code: "1 + 2\nε" });
  expect(readLink("#code=A&B+%22a%22&statement=x")).toEqual({ code: 'A&B+"a"&statement=x' });
  expect(readLink("#code=")).toEqual({ code: "" });
  expect(readLink("#exercise=A%26B&statement=Why%3F")).toEqual({ sheet: "A&B", statement: "Why?" });
});

test("a link gives back any text, and has nothing that mail would cut it at", () => {
  const text = `${Array.from({ length: 95 }, (_, at) => String.fromCharCode(32 + at)).join("")}\nε😀&statement=.`;
  for (const link of [{ code: text }, { sheet: text, statement: text }]) {
    expect(readLink(writeLink(link))).toEqual(link);
    expect(writeLink(link)).toMatch(/^#[\w%=&-]*$/);
  }
});

test("an exercise link that is cut anywhere in its sheet is refused", () => {
  const whole = writeLink({ sheet: SHEET, statement: "" });
  for (let end = 2; end < whole.length; end++) expect(() => readLink(whole.slice(0, end))).toThrow(/link/);
});

test("a shared script runs, and never overwrites one's own, even an edited copy of it", async ({ app }) => {
  await app.type("11 * 11");
  await app.button("Share").click();
  const { hash } = new URL(await app.page.getByLabel("Script link").inputValue());
  await app.page.keyboard.press("Escape");
  await app.type("my own work");
  const own = await app.page.getByLabel("File name").inputValue();
  await app.follow(hash);
  await expect(app.results).toContainText("121");
  await app.type("my edited copy");
  const copy = await app.page.getByLabel("File name").inputValue();
  await app.follow(hash);
  expect(await app.text()).toBe("11 * 11");
  await app.choose("Files", own);
  expect(await app.text()).toBe("my own work");
  await app.choose("Files", copy);
  expect(await app.text()).toBe("my edited copy");
});

test("a damaged link says so, and changes nothing", async ({ app }) => {
  await app.type("my own work");
  await app.follow("#code=G%20%3D%20%CE");
  await expect(app.notice).toContainText("damaged");
  expect(await app.text()).toBe("my own work");
});

test("a lecturer makes an exercise link, and a student gets feedback and comes back to the answer", async ({
  app,
}) => {
  await app.type(SHEET);
  await app.button("Share").click();
  await expect(app.page.getByRole("dialog")).toContainText(
    "for practice, not for marks: it holds its solution",
  );
  await expect(app.page.getByLabel("What the student reads")).toHaveValue("Give a grammar for aⁿbⁿ.");
  await app.page.getByLabel("What the student reads").fill("Find <b>G</b>.");
  const { hash } = new URL(await app.page.getByLabel("Exercise link").inputValue());
  await app.page.keyboard.press("Escape");
  await app.button("Share").click();
  await expect(app.page.getByLabel("What the student reads")).toHaveValue("Find <b>G</b>.");
  await app.page.keyboard.press("Escape");

  await app.follow(hash);
  await expect(app.page.locator("#statement")).toHaveText("Find <b>G</b>.");
  await expect(app.page.locator("#exercise")).toContainText("the link holds its solution");
  expect(await app.text()).toBe("");
  await check(app, "S -> aSb | ab");
  await expect(app.results.locator(".is-wrong")).toContainText("ε is in");
  await check(app, "G = grammar <S -> aSb | ε>");
  await expect(app.results).toContainText("Every check passes");

  await app.newScript();
  await app.follow(hash);
  expect(await app.text()).toBe("G = grammar <S -> aSb | ε>");
});

test("each answer of an exercise has its own editor", async ({ app }) => {
  const sheet = 'check "a": answer "w" kind=word == "ab"\ncheck "b": answer "n" kind=number == 5';
  await app.follow(writeLink({ sheet, statement: "" }));
  await app.type("ab");
  await app.page.getByRole("tab", { name: "Answer n" }).click();
  await check(app, "4");
  await expect(app.results).toContainText("1 of 2 points");
  await app.page.getByRole("tab", { name: "Answer w" }).click();
  expect(await app.text()).toBe("ab");
});

test("each answer keeps its history, and a mark does not outlive a change", async ({ app }) => {
  const sheet = 'check "a": answer "v" kind=word == "ab"\ncheck "b": answer "m" kind=number == 5';
  await app.follow(writeLink({ sheet, statement: "" }));
  await check(app, "ab");
  await expect(app.page.locator("#status")).toHaveText("1 of 2 points");
  await app.drop({ "notes.txt": "something else" });
  await expect(app.page.locator("#status")).toContainText("before this change");
  await app.page.getByRole("tab", { name: "Answer m" }).click();
  await app.page.getByRole("tab", { name: "Answer v" }).click();
  await app.editor.press("ControlOrMeta+z");
  expect(await app.text()).toBe("ab");
});

test("another tab's answer comes over, and leaves this tab at its own", async ({ app, site }) => {
  const sheet = 'check "a": answer "u" kind=word == "ab"\ncheck "b": answer "k" kind=number == 5';
  const hash = writeLink({ sheet, statement: "" });
  await app.follow(hash);
  await app.page.getByRole("tab", { name: "Answer k" }).click();
  await app.type("5");
  const other = await visit(await app.page.context().newPage(), site.url + hash);
  await other.type("ab");
  await other.page.close();
  expect(await app.text()).toBe("5");
  await expect(async () => {
    await app.button("Check").click();
    await expect(app.results).toContainText("Every check passes", { timeout: 10_000 });
  }).toPass();
  expect(await app.text()).toBe("5");
});

test("a sheet with a fault gets no exercise link", async ({ app }) => {
  await app.type('G = answer "G"\ncheck "c": G == Rf');
  await app.button("Share").click();
  await expect(app.page.getByRole("dialog")).toContainText("line 2 of the sheet");
  await expect(app.page.getByLabel("Exercise link")).toHaveCount(0);
});
