import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "vite";

interface Lock {
  packages: Record<string, { version: string; license?: string; dev?: boolean; devOptional?: boolean }>;
}

// These come compiled into other packages, which do not carry their notices.
const WITHIN = `Compiled into the packages below:
Python, in pyodide: Python Software Foundation License 2.0, https://docs.python.org/3/license.html
Emscripten's runtime, in pyodide, z3-solver and @viz-js/viz: MIT, https://github.com/emscripten-core/emscripten
Graphviz, in @viz-js/viz: Eclipse Public License, with its source at https://graphviz.org
Expat, in pyodide and @viz-js/viz: MIT, https://libexpat.github.io

These packages have no licence file. Their notices are with their source:
Pyodide, by its contributors and Mozilla: https://github.com/pyodide/pyodide
Viz.js, copyright Michael Daines: https://github.com/mdaines/viz-js
Z3, copyright Microsoft Corporation: https://github.com/Z3Prover/z3`;

function notice(title: string, folder: string, recursive: boolean): string {
  const files = readdirSync(folder, { recursive, withFileTypes: true });
  const texts = files
    .filter((file) => file.isFile() && /^(licen[cs]e|copying|notice)/i.test(file.name))
    .map((file) => readFileSync(join(file.parentPath, file.name), "utf8").trim());
  return [`==== ${title}`, ...texts].join("\n\n");
}

function fromNpm(): string[] {
  const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8")) as Lock;
  return Object.entries(packages)
    .filter(([folder, { dev, devOptional }]) => folder && !dev && !devOptional && !folder.includes("@types/"))
    .map(([folder, { version, license }]) =>
      notice(`${folder.split("node_modules/").at(-1)} ${version}: ${license}`, folder, false),
    );
}

function fromPip(): string[] {
  return readdirSync("build/wheels")
    .filter((name) => name.endsWith(".dist-info"))
    .map((name) => {
      const folder = join("build/wheels", name);
      const metadata = readFileSync(join(folder, "METADATA"), "utf8");
      const field = (key: string) => new RegExp(`^${key}: (.*)`, "m").exec(metadata)?.[1];
      return notice(
        `${field("Name")} ${field("Version")}: ${field("License(?:-Expression)?")}`,
        folder,
        true,
      );
    });
}

/** Writes licences.txt: each library that the site ships, with the notices in its package. */
export function licences(): Plugin {
  return {
    name: "licences",
    generateBundle() {
      const source = [
        "This page is built with the following software.",
        WITHIN,
        ...fromNpm(),
        ...fromPip(),
      ].join("\n\n");
      this.emitFile({ type: "asset", fileName: "licences.txt", source });
    },
  };
}
