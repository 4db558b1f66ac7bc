import { existsSync } from "node:fs";
import { findProgram, installDebianPackages } from "./programs";

const INSTALLED_ELSEWHERE = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe",
  "C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe",
];

function findBrowser(): string | undefined {
  return (
    process.env.CHROMIUM ??
    findProgram("chromium", "chromium-browser", "google-chrome") ??
    INSTALLED_ELSEWHERE.find((path) => existsSync(path))
  );
}

/** The path of a Chromium, which is installed first where that needs no password. */
export function ensureBrowser(): string {
  if (!findBrowser()) installDebianPackages("chromium", "fonts-dejavu-core");
  const browser = findBrowser();
  if (!browser) throw new Error("The editor tests need Chromium or Chrome: install one, or set CHROMIUM to its path.");
  return browser;
}
