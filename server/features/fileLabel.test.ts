import { join } from "node:path";
import { expect, test } from "vitest";
import { interpretFile } from "../../core/model";
import { tempFolder } from "../../test/support/paths";
import { fileLabel } from "./fileLabel";

test("files of one name get the folders that tell them apart", () => {
  const called = ["inj/b1/k.str", "top/b1/k.str", "top/b2/k.str", "top/ring.seq"];
  const job = called.map((file) => `call, file="${file}";\n`).join("");
  const folder = tempFolder({ "job.madx": job, ...Object.fromEntries(called.map((file) => [file, "k = 1;\n"])) });
  const model = interpretFile(join(folder, "job.madx"));
  expect([...model.files.keys()].map((path) => fileLabel(model, path))).toEqual(
    ["job.madx", "inj/b1/k.str", "top/b1/k.str", "b2/k.str", "ring.seq"].map((label) => join(label)),
  );
});
