import { readFileSync } from "node:fs";
import { version } from "pyodide";
import type { Plugin } from "vite";

/** Pyodide finds its own files by name, so they keep their names, in a folder named after its version. */
export function pyodideFiles(): Plugin {
  const folder = `pyodide-${version}`;
  return {
    name: "pyodide-files",
    config: () => ({ define: { PYODIDE_FOLDER: JSON.stringify(folder) } }),
    generateBundle() {
      for (const name of ["pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json"]) {
        const source = readFileSync(`node_modules/pyodide/${name}`);
        this.emitFile({ type: "asset", fileName: `${folder}/${name}`, source });
      }
    },
  };
}
