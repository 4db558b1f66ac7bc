import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { copyDemo } from "../support/paths";
import { windowsCpymad, windowsMadx, windowsMadxw } from "../support/windows";

describe.each([["the executable", windowsMadx]])("with %s", (_, madx) => {
  test("the demo runs, and its PLOT writes a picture", () => {
    const cwd = join(copyDemo(), "fodo");
    const { status, stdout, stderr } = windowsMadxw(["run", "fodo.madx", "--madx", madx], { cwd });
    expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
    expect(stdout).toContain("Windows");
    expect(existsSync(join(cwd, "fodo.ps"))).toBe(true);
  });
});
