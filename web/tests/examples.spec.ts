import { execFile } from "node:child_process";
import { readdirSync } from "node:fs";
import { promisify } from "node:util";
import { expect, test } from "./fixtures";

const examples = readdirSync("../examples").filter((name) => name.endsWith(".cfl"));

for (const file of examples) {
  test(`${file} gives the JSON of the command line`, async ({ app }) => {
    const expected = promisify(execFile)("../.venv/bin/cflang", ["--format", "json", `../examples/${file}`]);
    await app.choose("Examples", file.replace(".cfl", ""));
    await app.finished();
    const { text } = await app.downloaded(() => app.choose("Download", "JSON"));
    expect(text).toContain('"kind"');
    expect(text).toBe((await expected).stdout);
  });
}

test("an entry of the library opens and shows its words", async ({ app }) => {
  await app.choose("Library", "dyck");
  await app.finished();
  await expect(app.results.locator(".card").last()).toContainText("()()");
  await expect(app.results.locator(".failed")).toHaveCount(0);
});
