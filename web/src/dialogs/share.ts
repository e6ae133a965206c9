import { element } from "../dom";
import { engine } from "../engine";
import type { Description } from "../exercise";
import { addressOf } from "../links";
import { wordsFor } from "../notices";
import * as results from "../results";
import type { Workspace } from "../workspace";
import { aside, choice, choices, heading, openDialog } from "./dialog";

const PRACTICE =
  "An exercise link is for practice, not for marks: it holds its solution, which anybody can read.";

const SHEET = `# Give a grammar for the words aⁿbᵐ with n < m.

Ref = { a^n b^m | n < m }
G = answer "G" kind=grammar

check "the language" points=3: G == Ref
check "unambiguous" points=1: not ambiguous? G upto 10
`;

function linkField(label: string, address: string): HTMLElement {
  const field = element("input", {
    readOnly: true,
    value: address,
    ariaLabel: label,
    onfocus: () => field.select(),
  });
  const copy = element("button", { className: "primary", ariaLive: "polite" }, "Copy");
  copy.onclick = async () => {
    try {
      await navigator.clipboard.writeText(address);
      copy.textContent = "Copied";
    } catch {
      field.focus();
      copy.textContent = "Copy it by hand";
    }
  };
  const open = element("a", { href: address, target: "_blank" }, "Try it");
  return element("div", { className: "link" }, field, copy, open);
}

function exerciseForm(workspace: Workspace, suggested: string): Node[] {
  const sheet = workspace.file.text;
  const statement = element("textarea", { rows: 3, value: workspace.file.statement ?? suggested });
  const link = element("div");
  const update = () =>
    link.replaceChildren(linkField("Exercise link", addressOf({ sheet, statement: statement.value })));
  statement.oninput = () => {
    workspace.keepStatement(statement.value);
    update();
  };
  update();
  return [element("label", {}, "What the student reads", statement), link];
}

function sheetStarter(workspace: Workspace): HTMLElement {
  const about =
    "A script that asks for an answer and checks it. Students get a statement, an editor and feedback.";
  return choices(
    choice("Start a sheet", about, () => {
      workspace.open(
        workspace.store.add({ kind: "script", name: "sheet.cfl", text: SHEET, untouched: true }),
        false,
      );
      results.clear();
      results.remark("Change this sheet to your exercise. Then choose Share again for its link.");
    }),
  );
}

function checkedSheet(workspace: Workspace): HTMLElement {
  const part = element("div", { ariaLive: "polite" }, aside("Checking the sheet…"));
  engine.call<Description>("exercise", "describe", [workspace.file.text]).then(
    ({ statement }) => part.replaceChildren(...exerciseForm(workspace, statement)),
    (error: unknown) => part.replaceChildren(element("p", { className: "card failed" }, wordsFor(error))),
  );
  return part;
}

export function showShare(workspace: Workspace): void {
  const { kind, name, text, statement = "" } = workspace.file;
  if (kind === "exercise") {
    const about = aside("The link has the exercise, and not your answer.");
    openDialog(
      "Share",
      about,
      linkField("Exercise link", addressOf({ sheet: text, statement })),
      aside(PRACTICE),
    );
    return;
  }
  if (kind === "data") {
    openDialog(
      "Share",
      aside(`A link holds a script, and ${name} is none. Run it, and paste what it prints into a script.`),
    );
    return;
  }
  const leftOut = workspace.store.all().filter((file) => text.includes(`"${file.name}"`));
  const script = [
    heading("This script"),
    aside("The link holds the script itself, and runs it. Nothing is uploaded."),
    linkField("Script link", addressOf({ code: text })),
    ...leftOut.map((file) =>
      element("p", { className: "card failed" }, `The link does not hold ${file.name}, so send that too.`),
    ),
  ];
  const exercise = [heading("An exercise"), aside(PRACTICE)];
  if (/\banswer +["“]/.test(text)) openDialog("Share", ...exercise, checkedSheet(workspace), ...script);
  else openDialog("Share", ...script, ...exercise, sheetStarter(workspace));
}
