// Packs the Python side of the page into build/engine. See pack.py.
import { mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { loadPyodide } from "pyodide";

const draft = resolve("build/engine-draft");
const done = resolve("build/engine");
rmSync(draft, { recursive: true, force: true });
mkdirSync(draft, { recursive: true });

const pyodide = await loadPyodide({ env: { XDG_CACHE_HOME: "/cache", PYTHONHASHSEED: "0" } });
pyodide.mountNodeFS("/repository", resolve(".."));
pyodide.mountNodeFS("/out", draft);
try {
  pyodide.runPython(readFileSync("tools/pack.py", "utf8"));
} catch (error) {
  console.error(String(error));
  process.exit(1);
}

rmSync(done, { recursive: true, force: true });
renameSync(draft, done);
