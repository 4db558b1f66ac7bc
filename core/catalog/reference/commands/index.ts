import type { Entries } from "../notes";
import { analysis } from "./analysis";
import { beamCommands } from "./beam";
import { control } from "./control";
import { correction } from "./correction";
import { editing } from "./editing";
import { errorCommands } from "./errors";
import { exchange } from "./exchange";
import { fileCommands } from "./files";
import { matching } from "./matching";
import { minimizers } from "./minimizers";
import { optics } from "./optics";
import { options } from "./options";
import { plotting } from "./plotting";
import { ptcKnobs } from "./ptcKnobs";
import { ptcLayout } from "./ptcLayout";
import { ptcOptics } from "./ptcOptics";
import { ptcSetup } from "./ptcSetup";
import { ptcTracking } from "./ptcTracking";
import { selection } from "./selection";
import { sequenceCommands } from "./sequences";
import { tableCommands } from "./tables";
import { tracking } from "./tracking";

export const commandEntries: Entries = {
  ...analysis,
  ...beamCommands,
  ...control,
  ...correction,
  ...editing,
  ...errorCommands,
  ...exchange,
  ...fileCommands,
  ...matching,
  ...minimizers,
  ...optics,
  ...options,
  ...plotting,
  ...ptcKnobs,
  ...ptcLayout,
  ...ptcOptics,
  ...ptcSetup,
  ...ptcTracking,
  ...selection,
  ...sequenceCommands,
  ...tableCommands,
  ...tracking,
};
