// VS Code shows the README as the extension's page. There, only links and images on the web work.

const FOR_A_CLONE = /<!-- clone -->[^]*?<!-- \/clone -->/g;
const LOCAL_IMAGE = /!\[[^\]]*\]\((?!https:)[^)]*\)/g;
const LOCAL_LINK = /\[([^\]]*)\]\((?!https:)[^)]*\)/g;

const FIRST_STEPS =
  "To begin, run **MAD-X: Getting Started** from the Command Palette. " +
  "**MAD-X: Open Manual** shows the manual, with a tutorial and pictures.";

/** The README without its local links and images, and without what only applies in a clone. */
export function extensionPage(readme: string): string {
  return readme
    .replace(FOR_A_CLONE, FIRST_STEPS)
    .replace(LOCAL_IMAGE, "")
    .replace(LOCAL_LINK, "$1")
    .replace(/\n{3,}/g, "\n\n");
}

/** The first page of the manual that the VSIX holds. */
export function manualPage(readme: string): string {
  return readme.replace(FOR_A_CLONE, "");
}
