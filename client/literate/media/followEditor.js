// Runs in VS Code's Markdown preview, which takes no message from an extension. So the preview of a script ends in an
// empty link that names the line to scroll to.
/* global document, window */
(() => {
  let shown = 0;
  function follow() {
    const line = Number(/#madx-line-(\d+)$/.exec(document.querySelector('a[href*="#madx-line-"]')?.href ?? "")?.[1]);
    if (Number.isNaN(line) || line === shown) return;
    shown = line;
    const block = [...document.querySelectorAll("[data-line]")].findLast(({ dataset }) => Number(dataset.line) <= line);
    if (!block) return;
    const { top, height } = block.getBoundingClientRect();
    const lines = block.textContent.split("\n").length;
    const share = Math.min(1, (line - Number(block.dataset.line)) / lines);
    window.scrollTo(0, line ? window.scrollY + top + share * height : 0);
  }
  window.addEventListener("load", follow);
  window.addEventListener("vscode.markdown.updateContent", follow);
})();
