import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

function find(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const found =
    process.env.CHROMIUM ?? names.flatMap((name) => folders.map((each) => join(each, name))).find(existsSync);
  if (!found) throw new Error("install Chromium, or give its path in CHROMIUM");
  return found;
}

export const launchOptions = { executablePath: find(), args: ["--disable-gpu", "--disable-quic"] };
