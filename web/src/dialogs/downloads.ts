import { download } from "../download";
import { engine } from "../engine";
import { attempt } from "../notices";
import type { Workspace } from "../workspace";
import { choice, choices, openDialog } from "./dialog";

const SHEETS = [
  {
    name: "HTML sheet",
    about: "The statements and their results, as one page",
    form: "html",
    suffix: ".html",
  },
  { name: "LaTeX sheet", about: "The same, for pdflatex", form: "latex", suffix: ".tex" },
  { name: "Markdown sheet", about: "The same, for a wiki or a forum", form: "markdown", suffix: ".md" },
  { name: "JSON", about: "A line for each result, for programs", form: "json", suffix: ".jsonl" },
];

async function downloadSheet(workspace: Workspace, form: string, suffix: string): Promise<void> {
  const title = workspace.file.name.replace(/\.\w+$/, "");
  if (!(await workspace.runIfChanged())) return;
  download(title + suffix, await engine.call<string>("session", "sheet", { form, title }));
}

export function downloadText({ file, editor }: Workspace): void {
  if (file.kind === "exercise") download(`${editor.answerName() ?? "answer"}.txt`, editor.text());
  else download(file.name.includes(".") ? file.name : `${file.name}.cfl`, editor.text());
}

export function showDownloads(workspace: Workspace): void {
  const save = () => downloadText(workspace);
  if (workspace.file.kind === "exercise") {
    openDialog("Download", choices(choice("Your answer", "The text in the editor, to hand in", save)));
    return;
  }
  const sheets = SHEETS.map(({ name, about, form, suffix }) =>
    choice(name, about, () => attempt(downloadSheet(workspace, form, suffix))),
  );
  openDialog("Download", choices(choice("Script", "The text in the editor", save), ...sheets));
}
