// The other editor tests show that the installed VSIX works. These show what is in it.
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, inject, test } from "vitest";
import manifest from "../../package.json";

const { vsix, installed } = inject("vscode");
const files = readdirSync(installed, { recursive: true }).filter((file) => statSync(join(installed, file)).isFile());

test("it is under 3 MB", () => expect(statSync(vsix).size).toBeLessThan(3_000_000));

test("it holds every file that the manifest names", () => {
  const named = [...JSON.stringify(manifest).matchAll(/"(?:\.\/|(?=client\/))([\w/.-]+\.\w+)"/g)].map(
    ([, path]) => path,
  );
  expect(named).toContain("dist/extension.js");
  expect(named.filter((path) => !files.includes(path))).toEqual([]);
});

test("something in it refers to each of its files", () => {
  const text = files.map((file) => readFileSync(join(installed, file), "latin1")).join("\n");
  const forVscode = /^(package\.json|readme\.md|license|\.vsixmanifest)/i;
  // The extension puts the addresses of a page's script and style together from the page's name.
  const mention = (file) =>
    /^dist\/webviews\/\w+\.(js|css)$/.test(file) ? basename(file).split(".")[0] : basename(file);
  expect(files.filter((file) => !forVscode.test(file) && !text.includes(mention(file)))).toEqual([]);
});

const read = (file) => readFileSync(join(installed, file), "utf8");
const localLinks = (file) => [
  ...read(file)
    .replace(/^```[^]*?^```|`.*?`/gm, "")
    .matchAll(/\]\((?!https:|#)([^)#]*)/g),
];

test("the extension's page has no local link or image, and those of the manual lead to its own files", () => {
  expect(read("readme.md")).toContain("MAD-X: Open Manual");
  expect(localLinks("readme.md")).toEqual([]);
  const targets = files
    .filter((file) => /^(manual|docs.*)\.md$/.test(file))
    .flatMap((file) => localLinks(file).map(([, path]) => join(installed, dirname(file), path)));
  expect(targets.length).toBeGreaterThan(20);
  expect(targets.filter((path) => !existsSync(path))).toEqual([]);
});

test("it has the licence texts of the packages in its code", () => {
  const notices = read("dist/third-party-notices.txt").split(/^=+$/m);
  const noticeOf = (name) => notices.find((notice) => notice.startsWith(`\n${name} `));
  expect(noticeOf("chevrotain")).toContain("Apache License");
  expect(noticeOf("nunjucks")).toContain("Redistribution and use");
  expect(noticeOf("@vscode/codicons")).toContain("Attribution 4.0");
  expect(noticeOf("vitest")).toBeUndefined();
});
