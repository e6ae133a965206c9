// Puts the page together.
import { catalogue } from "./catalogue";
import { downloadText, showDownloads } from "./dialogs/downloads";
import { showExamples, showLibrary } from "./dialogs/examples";
import { showFiles } from "./dialogs/files";
import { showHelp } from "./dialogs/help";
import { showShare } from "./dialogs/share";
import { byId, element } from "./dom";
import { readLink } from "./links";
import { clearNotice, notify, wordsFor } from "./notices";
import { prepareForOffline } from "./offline";
import { Opener } from "./opening";
import { Panes } from "./panes";
import { stop } from "./runner";
import { Workspace } from "./workspace";
import "./styles/colours.css";
import "./styles/controls.css";
import "./styles/layout.css";
import "./styles/editor.css";
import "./styles/results.css";
import "./styles/dialogs.css";

// What a phone's keyboard hides, or does not have.
const SYMBOLS = [...'→|ε<>"{}^∈∪∩¬⊆≠∅'];

const workspace = new Workspace();
const { editor } = workspace;
const panes = new Panes(editor);
const opener = new Opener(workspace, (name, data) => panes.openJff(name, data));

function run(): void {
  if (workspace.store.unsaved.size === 0) clearNotice();
  void workspace.run();
  // On a phone the results are under the editor.
  byId("actions").scrollIntoView({ block: "start" });
}

/** Says whether the address had a link that could be opened. */
function openLink(): boolean {
  try {
    const link = readLink(location.hash);
    if (!link) return false;
    clearNotice();
    workspace.openLink(link);
    return true;
  } catch (error) {
    notify(wordsFor(error));
    return false;
  }
}

function actionFor({ key, ctrlKey, metaKey }: KeyboardEvent): (() => void) | undefined {
  if (document.querySelector("dialog[open]")) return undefined;
  if (key === "F1") return () => showHelp(workspace, editor.commandAtCursor());
  if (!ctrlKey && !metaKey) return undefined;
  return { Enter: run, ".": stop, s: () => downloadText(workspace) }[key];
}

function symbolButton(symbol: string): HTMLElement {
  const name = Object.keys(catalogue.symbols).find((each) => catalogue.symbols[each] === symbol);
  // A keyboard has all of these, so Tab passes over them, and a tap leaves the focus in the editor.
  const button = element(
    "button",
    { className: "quiet", tabIndex: -1, onclick: () => editor.type(symbol) },
    symbol,
  );
  button.onmousedown = (event) => event.preventDefault();
  if (name && symbol > "~") button.title = `\\${name}`;
  return button;
}

document.head.prepend(element("style", {}, catalogue.style));
byId("symbols").append(...SYMBOLS.map(symbolButton));
byId("run").onclick = run;
byId("files").onclick = () => showFiles(workspace, () => opener.pick());
byId("examples").onclick = () => showExamples(workspace);
byId("library").onclick = () => showLibrary(workspace);
byId("help").onclick = () => showHelp(workspace);
byId("download").onclick = () => showDownloads(workspace);
byId("share").onclick = () => showShare(workspace);
workspace.showing.on(() => panes.showResults());
addEventListener("hashchange", openLink);
addEventListener("keydown", (event) => {
  const action = actionFor(event);
  if (action) event.preventDefault();
  action?.();
});

prepareForOffline();
if (!openLink()) workspace.resume();
panes.showAsBeforeReload();
