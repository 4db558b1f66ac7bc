import { join } from "node:path";
import { interpretFile, LOOP_BUDGET } from "../../core/model";
import { setFileSystem } from "../../core/project";
import { nodeFileSystem } from "../../runner/files/nodeFileSystem";
import { callsOfSaves } from "../../test/support/scanFolders";
import type { Row } from "./report";

export async function bench(): Promise<Row[]> {
  const most = async (folders: number): Promise<number> => Math.max(...(await callsOfSaves(folders)));
  const reference = { name: "beside 2", value: await most(2) };
  const value = await most(2000);
  setFileSystem(nodeFileSystem);
  return [
    { measure: "A save beside 2,000 scan folders", unit: "file calls", value, reference, target: 1 },
    ...longJob(),
  ];
}

/** It needs a checkout of MAD-X's repository madx-examples. */
function longJob(): Row[] {
  const examples = process.env.MADXW_EXAMPLES;
  if (!examples) return [];
  const { stepsSpent } = interpretFile(join(examples, "twiss/lhc.madx")).state;
  const reference = { name: "the limit", value: LOOP_BUDGET };
  return [{ measure: "twiss/lhc.madx, with its error tables", unit: "steps", value: stepsSpent, reference, target: 1 }];
}
