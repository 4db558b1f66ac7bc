// Runs inside VS Code's own Markdown preview, and colours its madx fences.
import { highlight } from "./highlight";

/** Colouring a whole lattice would freeze the preview. */
const MAX_LENGTH = 200_000;

function colourFences(): void {
  for (const block of document.querySelectorAll('code[class*="language-mad" i]')) {
    const code = block.textContent;
    if (!/\blanguage-mad-?x(\s|$)/i.test(block.className) || code.length > MAX_LENGTH) continue;
    const coloured = document.createDocumentFragment();
    for (const { text, kind } of highlight(code)) {
      const className = `hljs-${kind}`;
      coloured.append(kind ? Object.assign(document.createElement("span"), { className, textContent: text }) : text);
    }
    block.replaceChildren(coloured);
  }
}

window.addEventListener("vscode.markdown.updateContent", colourFences);
window.addEventListener("load", colourFences);
colourFences();
