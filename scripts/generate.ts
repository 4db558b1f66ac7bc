// Rewrites the generated files. `npm run generate -- manifest` runs one generator.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { root } from "./files";
import { generatedFiles } from "./generatedFiles";

async function main(): Promise<void> {
  for (const [file, content] of Object.entries(await generatedFiles(process.argv[2]))) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), content);
  }
}

void main();
