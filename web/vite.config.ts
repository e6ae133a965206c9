import { defineConfig } from "vite";
import { pyodideFiles } from "./tools/pyodide.ts";

export default defineConfig({
  base: "./",
  plugins: [pyodideFiles()],
  worker: { format: "es" },
  build: { target: "es2022", chunkSizeWarningLimit: 1500, reportCompressedSize: false },
});
