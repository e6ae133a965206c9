import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  { ignores: ["build", "dist"] },
  js.configs.recommended,
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  { files: ["tools/*.js"], languageOptions: { globals: { console: "readonly", process: "readonly" } } },
  {
    files: ["src/service-worker.js"],
    languageOptions: {
      globals: Object.fromEntries(
        ["BUILD", "URL", "caches", "fetch", "self", "setTimeout"].map((name) => [name, "readonly"]),
      ),
    },
  },
);
