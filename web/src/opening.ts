// Files that are dropped on the page, or picked.
import { toBase64 } from "./base64";
import { element } from "./dom";
import { engine } from "./engine";
import { attempt, clearNotice, notify } from "./notices";
import { stop } from "./runner";
import type { Workspace } from "./workspace";

// A browser gives a site about five million characters of storage.
const MOST_BYTES = 2_000_000;

interface Read {
  text: string;
  kind: "script" | "jflap" | "data";
  notes: string[];
}

export type OpenJff = (name: string, data: Uint8Array) => Promise<void>;

async function read(file: File): Promise<Read> {
  if (file.size > MOST_BYTES) {
    throw new Error(
      `${file.name} is larger than the 2 MB that the page takes. The command line reads larger files.`,
    );
  }
  const buffer = await file.arrayBuffer().catch(() => {
    throw new Error(`${file.name} cannot be read. If it is a folder, drop the files in it.`);
  });
  const base64 = toBase64(new Uint8Array(buffer));
  return engine.call<Read>("opening", "read", { name: file.name, base64 });
}

export class Opener {
  readonly #workspace: Workspace;
  readonly #openJff: OpenJff;

  constructor(workspace: Workspace, openJff: OpenJff) {
    this.#workspace = workspace;
    this.#openJff = openJff;
    const highlight = (on: boolean) => document.body.classList.toggle("dropping", on);
    addEventListener("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      highlight(true);
    });
    addEventListener("dragleave", () => highlight(false));
    addEventListener("drop", (event) => {
      highlight(false);
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      document.querySelector("dialog")?.close();
      attempt(this.#openAll([...event.dataTransfer.files]));
    });
  }

  pick(): void {
    const input = element("input", { type: "file", multiple: true });
    input.onchange = () => attempt(this.#openAll([...(input.files ?? [])]));
    input.click();
  }

  /** All are read before any is opened, since a script among them may load the others. */
  async #openAll(files: File[]): Promise<void> {
    const { store, editor } = this.#workspace;
    clearNotice();
    if (engine.state === "busy") stop();
    const all = await Promise.all(files.map(async (file) => ({ name: file.name, ...(await read(file)) })));
    const notes = all.flatMap((each) => each.notes);
    const [first] = all;
    if (all.length === 1 && files[0] && first?.kind === "jflap") {
      await this.#openJff(first.name, new Uint8Array(await files[0].arrayBuffer()));
    } else if (all.length === 1 && first && this.#workspace.file.kind === "exercise") {
      editor.replace(0, editor.text().length, first.text);
      notes.push(`${first.name} is now your answer. Undo in the editor brings back the one before.`);
    } else {
      const kept = all.map(({ name, text, kind }) =>
        store.add({ name, text, kind: kind === "script" ? kind : "data" }),
      );
      kept.forEach(
        ({ name }, at) => name !== all[at]?.name && notes.push(`${all[at]?.name} is kept as ${name}.`),
      );
      const text = kept
        .map(({ name }, at) => `G${at ? at + 1 : ""} = load "${name}"\nG${at ? at + 1 : ""}\n`)
        .join("");
      const script = kept.find(({ kind }) => kind === "script");
      this.#workspace.open(
        script ?? store.add({ kind: "script", name: `${kept[0]?.name.replace(/\.\w+$/, "")}.cfl`, text }),
      );
    }
    if (notes.length > 0 && store.unsaved.size === 0) notify(notes.join(" "));
  }
}
