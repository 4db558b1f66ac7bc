// The editor runs each study in a process of its own. Disconnecting cancels it: exiting ends every MAD-X.
import { ConfigError, describeError } from "../../core/project";
import { runStudy } from "../../runner/studies";
import type { Handlers, StudyApi, StudyHostApi } from "../../protocol";
import { connectToParent } from "./parent";

const PROGRESS_MS = 100;
let lastProgress = 0;

const handlers: Handlers<StudyApi> = {
  async run(request) {
    try {
      return await runStudy(request, {
        signal: new AbortController().signal,
        engine: async () => (await editor.engine()) ?? process.exit(),
        progress(text, fraction) {
          if (fraction !== undefined && Date.now() - lastProgress < PROGRESS_MS) return;
          lastProgress = Date.now();
          void editor.progress({ text, fraction });
        },
        note: (text, kind) => void editor.note({ text, kind }),
        warn: (text) => void editor.warn(text),
      });
    } catch (error) {
      if (!(error instanceof ConfigError) || error.path !== request.path) return { error: describeError(error) };
      return { error: error.message, place: { line: error.line, character: error.character, problem: error.problem } };
    }
  },
};

const editor = connectToParent<StudyHostApi>(handlers);
