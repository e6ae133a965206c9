import { catalogue, commands, type Topic } from "../catalogue";
import { element, rendered } from "../dom";
import { wordsFor } from "../notices";
import { keepSolver } from "../offline";
import type { Workspace } from "../workspace";
import { aside, heading, openDialog } from "./dialog";

const KEYS = [
  ["Ctrl+Enter", "run the script, or check the answer (⌘ for Ctrl on a Mac)"],
  ["Ctrl+.", "stop"],
  ["Ctrl+Space", "list what can be typed here; Tab or Enter takes one"],
  ["\\cup, \\in, \\eps", "a blank after it gives ∪, ∈, ε"],
  ["F1", "help on the command at the cursor"],
  ["Ctrl+S", "download the script"],
] as const;

function showTopic(topic: Topic, workspace: Workspace): void {
  const run = element("button", { className: "primary" }, "Run the example");
  const back = element("button", { onclick: () => showHelp(workspace) }, "All help");
  const dialog = openDialog(topic.name, rendered(topic.help), element("p", { className: "link" }, run, back));
  run.onclick = () => {
    dialog.close();
    workspace.openExample(topic.name.replace("?", ""), topic.example);
  };
}

function solverButton(): HTMLElement {
  const button = element("button", { ariaLive: "polite" }, "Fetch the solver now");
  button.onclick = () => {
    button.textContent = "Fetching…";
    keepSolver().then(
      () => (button.textContent = "The solver is kept"),
      (error: unknown) => (button.textContent = `That failed: ${wordsFor(error)}`),
    );
  };
  return button;
}

function table(rows: [string, ...(Node | string)[]][]): HTMLElement {
  return element(
    "dl",
    {},
    ...rows.flatMap(([term, ...rest]) => [element("dt", {}, term), element("dd", {}, ...rest)]),
  );
}

export function showHelp(workspace: Workspace, name?: string): void {
  const command = commands.get(name ?? "");
  if (command) return showTopic(command, workspace);
  const buttons = (topics: Topic[]) =>
    topics.map((topic) =>
      element("button", { className: "word", onclick: () => showTopic(topic, workspace) }, topic.name),
    );
  const areas = [...new Set(catalogue.commands.map(({ area }) => area))];
  openDialog(
    "Help",
    table([
      ["How to write", ...buttons(catalogue.topics)],
      ...areas.map((area): [string, ...Node[]] => [
        area,
        ...buttons(catalogue.commands.filter((each) => each.area === area)),
      ]),
    ]),
    heading("Keys"),
    table(KEYS.map((row) => [...row])),
    heading("Offline"),
    aside(
      "After the first visit the page works without a network. Some proofs need a solver, which is fetched when one first does.",
    ),
    solverButton(),
    aside(
      `cflang ${catalogue.version} · `,
      element("a", { href: "licences.txt", target: "_blank" }, "Licences"),
    ),
  );
}
