import { catalogue, type Example } from "../catalogue";
import type { Workspace } from "../workspace";
import { aside, choice, choices, openDialog } from "./dialog";

function list(examples: Example[], workspace: Workspace): HTMLElement {
  return choices(
    ...examples.map(({ name, summary, text }) =>
      choice(name, summary, () => workspace.openExample(name, text)),
    ),
  );
}

export function showExamples(workspace: Workspace): void {
  openDialog(
    "Examples",
    aside("Each opens as a new script. Your own stay under Files."),
    list(catalogue.examples, workspace),
  );
}

export function showLibrary(workspace: Workspace): void {
  const entries = catalogue.library.map((entry) => ({
    ...entry,
    text: `${entry.text.trimEnd()}\n\n${entry.name}\nwords ${entry.name} upto 4\n`,
  }));
  openDialog(
    "Library",
    aside("Classic languages. In any script, “use dyck” brings one in."),
    list(entries, workspace),
  );
}
