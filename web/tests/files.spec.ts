import { expect, test } from "./fixtures";

test("a dropped script opens and runs, with the files that came with it", async ({ app }) => {
  const utf16 = Buffer.from("\ufeffS → aSb | ε\r\n", "utf16le");
  await app.drop({ "rules.txt": utf16, "main.cfl": 'words load "rules.txt" upto 4' });
  await expect(app.results).toContainText("aabb");
  await expect(app.page.getByLabel("File name")).toHaveValue("main.cfl");
});

test("a grammar file gets a script that loads it, and a second of its name overwrites nothing", async ({
  app,
}) => {
  await app.drop({ "sums.y": "%token NUM\n%%\ne : e '+' NUM | NUM ;\n" });
  await expect(app.results.locator("table.rules")).toContainText("NUM");
  await app.drop({ "sums.y": "%token ID\n%%\ne : e '+' ID | ID ;\n" });
  await expect(app.results.locator("table.rules")).toContainText("ID");
  await expect(app.notice).toContainText("sums.y is kept as sums-2.y");
  await app.choose("Files", "sums.y");
  await expect(app.results.locator("table.rules")).toContainText("NUM");
});

test("a file can be picked, and its name stays text", async ({ app }) => {
  const [chooser] = await Promise.all([
    app.page.waitForEvent("filechooser"),
    app.choose("Files", "Open a file…"),
  ]);
  await chooser.setFiles({
    name: '<i>"x".txt',
    mimeType: "text/plain",
    buffer: Buffer.from("S -> picked | S , S"),
  });
  await expect(app.results.locator("table.rules")).toContainText("picked");
  await app.button("Files").click();
  await expect(app.page.getByRole("dialog")).toContainText("<i>_x_.txt");
});

test("a file that cannot be used gives a message and loses nothing", async ({ app }) => {
  await app.type("my own work");
  const cases: [string, Buffer, string][] = [
    ["notes.pdf", Buffer.from("%PDF-1.7"), "notes.pdf is a PDF"],
    ["a.out", Buffer.from("\x7fELF, and then\0bytes"), "a.out is not a text file"],
    ["huge.txt", Buffer.alloc(2_000_001, "a"), "huge.txt is larger than"],
    ["nothing.cfl", Buffer.alloc(0), "nothing.cfl is empty"],
  ];
  for (const [name, data, message] of cases) {
    await app.drop({ [name]: data });
    await expect(app.notice).toContainText(message);
  }
  expect(await app.text()).toBe("my own work");
});

test("the script and its sheets are downloaded as the editor has it now", async ({ app }) => {
  const script = 'print "<b>50%</b>"\ndraw dfa regex "ab"';
  await app.run('print "stale"');
  await app.type(script);
  await app.page.getByLabel("File name").fill("week 3.cfl");
  expect(await app.downloaded(() => app.choose("Download", "Script"))).toEqual({
    name: "week 3.cfl",
    text: script,
  });
  const html = await app.downloaded(() => app.choose("Download", "HTML sheet"));
  expect(html.name).toBe("week 3.html");
  expect(html.text).toMatch(/<title>week 3<\/title>.*&lt;b&gt;50%.*data:image\/svg/s);
  const latex = await app.downloaded(() => app.choose("Download", "LaTeX sheet"));
  expect(latex.text).toMatch(/\\documentclass.*50\\%.*tikzpicture.*\\end\{document\}/s);
});

test("what a script saves can be downloaded", async ({ app }) => {
  await app.run('save grammar <S -> aSb | ε> "anbn.jff"');
  const { name, text } = await app.downloaded(() => app.button("Download anbn.jff").click());
  expect(name).toBe("anbn.jff");
  expect(text).toContain("<right>aSb</right>");
});

test("a dropped JFLAP machine is drawn, and joins the script", async ({ app }) => {
  await app.run('save dfa <start here; final there; here, a -> there> "M.jff"');
  const { text } = await app.downloaded(() => app.button("Download M.jff").click());
  await app.type("# my own work\n");
  await app.drop({ "M.jff": text });
  await expect(app.page.locator("#draw-pane canvas").first()).toBeVisible();
  expect(await app.text()).toMatch(/^# my own work\n.*here, a (->|→) there/s);
});
