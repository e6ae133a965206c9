import { defineConfig } from "@playwright/test";
import { launchOptions } from "./tools/chromium.ts";

// The waits are long because they only bound a failure. No test measures time.
export default defineConfig({
  testDir: "tests",
  outputDir: "build/test-results",
  workers: 2,
  timeout: 180_000,
  expect: { timeout: 60_000 },
  reporter: "list",
  use: { launchOptions, actionTimeout: 60_000 },
});
