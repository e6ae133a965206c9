import { defineConfig } from "vite";
import { licences } from "./tools/licences.ts";
import { serviceWorker } from "./tools/offline.ts";
import { pyodideFiles } from "./tools/pyodide.ts";

export default defineConfig({
  base: "./",
  plugins: [pyodideFiles(), licences(), serviceWorker()],
  worker: { format: "es" },
  build: { target: "es2022", chunkSizeWarningLimit: 1500, reportCompressedSize: false },
});
