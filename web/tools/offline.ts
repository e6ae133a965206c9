import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import type { Plugin } from "vite";

/** Writes the service worker, with the list of the site's files. Any change to them changes it too. */
export function serviceWorker(): Plugin {
  return {
    name: "service-worker",
    writeBundle({ dir = "dist" }) {
      const files = readdirSync(dir, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile())
        .map((entry) => relative(dir, join(entry.parentPath, entry.name)).replaceAll("\\", "/"))
        .sort();
      const id = createHash("sha256")
        .update(files.join())
        .update(readFileSync(join(dir, "index.html")))
        .digest("hex");
      const optional = files.filter((file) => file.startsWith("assets/solver-"));
      const needed = files.filter((file) => file.includes("/") && !optional.includes(file));
      const build = JSON.stringify({ id: id.slice(0, 16), needed, optional });
      writeFileSync(
        join(dir, "service-worker.js"),
        `const BUILD = ${build};\n${readFileSync("src/service-worker.js", "utf8")}`,
      );
    },
  };
}
