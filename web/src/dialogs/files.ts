import { element } from "../dom";
import type { Saved } from "../store";
import type { Workspace } from "../workspace";
import { aside, choice, choices, heading, openDialog } from "./dialog";

function row(file: Saved, workspace: Workspace): HTMLElement {
  const about = (file.statement || file.text).trim().slice(0, 200).split("\n")[0] ?? "";
  const remove = element("button", { className: "quiet", ariaLabel: `Delete ${file.name}` }, "Delete");
  const made = element(
    "div",
    { className: "file" },
    choice(file.name, about, () => workspace.open(file)),
    remove,
  );
  remove.onclick = () => {
    if (!confirm(`Delete ${file.name} from this browser?`)) return;
    made.closest("dialog")?.querySelector("button")?.focus();
    made.remove();
    workspace.remove(file);
  };
  return made;
}

export function showFiles(workspace: Workspace, pickFile: () => void): void {
  function begin(): void {
    workspace.openExample("untitled", "");
    workspace.editor.focus();
  }

  openDialog(
    "Files",
    choices(
      choice("New script", "An empty one", begin),
      choice(
        "Open a file…",
        "A script, a JFLAP file or a grammar. You can also drop it on the page.",
        pickFile,
      ),
    ),
    heading("In this browser"),
    aside("They are kept as you type, and sent nowhere. A script reads another with “load” or “use”."),
    ...workspace.store.all().map((file) => row(file, workspace)),
  );
}
