// Starting Pyodide with the files that tools/pack.py made.
import type * as Pyodide from "pyodide";
import packagesUrl from "../../build/engine/packages.bin?url";
import stdlibUrl from "../../build/engine/stdlib.zip?url";

declare const PYODIDE_FOLDER: string;

export type Python = Pyodide.PyodideAPI;

/** A bundle is a line of JSON with each file's path and size, and then their bytes. */
export function unpack(python: Python, bundle: Uint8Array): void {
  let at = bundle.indexOf(10) + 1;
  const index = JSON.parse(new TextDecoder().decode(bundle.subarray(0, at))) as [string, number][];
  const files = python.FS as {
    mkdirTree(path: string): void;
    writeFile(path: string, data: Uint8Array): void;
  };
  const folders = new Set(index.map(([path]) => path.slice(0, path.lastIndexOf("/"))));
  folders.forEach((folder) => files.mkdirTree(folder));
  for (const [path, size] of index) {
    files.writeFile(path, bundle.subarray(at, at + size));
    at += size;
  }
}

async function fetchPackages(): Promise<Uint8Array> {
  const response = await fetch(packagesUrl);
  if (!response.ok || !response.body) throw new Error(`${response.status} for ${packagesUrl}`);
  const inflated = response.body.pipeThrough(new DecompressionStream("gzip"));
  return new Uint8Array(await new Response(inflated).arrayBuffer());
}

async function loadPython(): Promise<Python> {
  const indexURL = new URL(`../${PYODIDE_FOLDER}/`, self.location.href).href;
  const { loadPyodide } = (await import(/* @vite-ignore */ `${indexURL}pyodide.mjs`)) as typeof Pyodide;
  return loadPyodide({
    indexURL,
    stdLibURL: stdlibUrl,
    env: { PYTHONPATH: "/packages", XDG_CACHE_HOME: "/cache", PYTHONDONTWRITEBYTECODE: "1" },
  });
}

export async function startPython(): Promise<Python> {
  const [python, packages] = await Promise.all([loadPython(), fetchPackages()]);
  unpack(python, packages);
  // Importing makes many objects and no garbage.
  python.runPython("import gc, importlib; gc.set_threshold(50_000); importlib.invalidate_caches()");
  return python;
}
