import { catalogue } from "./catalogue";
import { byId, element } from "./dom";
import { Editor } from "./editor/editor";
import { perform } from "./runner";
import { running } from "./running";
import "./styles/colours.css";
import "./styles/controls.css";
import "./styles/layout.css";
import "./styles/editor.css";
import "./styles/results.css";

document.head.prepend(element("style", {}, catalogue.style));

const editor = new Editor(byId("editor"));

function run(): void {
  void perform(running({ script: editor.text(), name: "script.cfl", files: {} }, editor));
}

byId("run").onclick = run;
editor.open(catalogue.examples.find(({ name }) => name === "welcome")?.text ?? "", "Script", "");
run();
