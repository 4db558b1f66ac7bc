// Vitest kills its workers, so their own clean-up never runs. This one outlives them.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setup() {
  const scratch = mkdtempSync(join(tmpdir(), "madxw-run-"));
  process.env.MADXW_TEST_SCRATCH = scratch;
  // The records of runs stay out of the user's own cache.
  process.env.XDG_CACHE_HOME = join(scratch, "cache");
  return () => rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
}
