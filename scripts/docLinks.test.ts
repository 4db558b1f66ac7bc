import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { filesUnder, root } from "./files";

const prose = (path) => readFileSync(path, "utf8").replace(/^```[^]*?^```/gm, "");
const anchorsOf = (path) =>
  Array.from(prose(path).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("the manual's links lead somewhere, and it shows each of its images", () => {
  const pages = ["README.md", "test-workspace/README.md", ...filesUnder("docs", /\.md$/)];
  const links = pages.flatMap((page) =>
    Array.from(prose(join(root, page)).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g), ([, file, anchor]) => ({
      page,
      path: file ? join(root, dirname(page), file) : join(root, page),
      anchor,
    })),
  );
  const broken = links.filter(({ path, anchor }) => !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor)));
  expect(broken).toEqual([]);
  const unused = filesUnder("docs", /\.png$/).filter((image) => !links.some(({ path }) => path === join(root, image)));
  expect(unused).toEqual([]);
});
