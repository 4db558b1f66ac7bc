// The editor runs each study in a process of its own. Disconnecting cancels it: exiting ends every MAD-X.
import type { Engine } from "../madx/findEngine";
import { ConfigError } from "../../core/project/jsonFile";
import { describeError } from "../../core/project/userError";
import { createPeer } from "../../protocol/rpc";
import type { Listener } from "./context";
import { runStudy, type StudyReport, type StudyRequest } from "./run";

export interface EditorApi {
  /** Undefined if there is none, of which the user has been told. */
  engine: () => Promise<Engine | undefined>;
  progress: (progress: { text: string; fraction?: number }) => void;
  note: Listener["note"];
  warn: Listener["warn"];
}

/** `place` is in the study file, and zero-based. */
export type Ending = StudyReport | { error: string; place?: Pick<ConfigError, "line" | "character" | "problem"> };

export interface WorkerApi {
  run: (request: StudyRequest) => Promise<Ending>;
}

const PROGRESS_MS = 100;
let lastProgress = 0;

const api: WorkerApi = {
  async run(request) {
    try {
      return await runStudy(request, {
        signal: new AbortController().signal,
        engine: async () => (await editor.remote.engine()) ?? process.exit(),
        progress(text, fraction) {
          if (fraction !== undefined && Date.now() - lastProgress < PROGRESS_MS) return;
          lastProgress = Date.now();
          void editor.remote.progress({ text, fraction });
        },
        note: (text) => void editor.remote.note(text),
        warn: (text) => void editor.remote.warn(text),
      });
    } catch (error) {
      if (!(error instanceof ConfigError) || error.path !== request.path) return { error: describeError(error) };
      return { error: error.message, place: { line: error.line, character: error.character, problem: error.problem } };
    }
  },
};

const editor = createPeer<EditorApi>((message) => void (process.connected && process.send!(message)), api);
// It makes Electron act as Node, which the programs that SYSTEM starts have not asked for.
delete process.env.ELECTRON_RUN_AS_NODE;
process.on("message", editor.receive).on("disconnect", () => process.exit());
