// The editor keeps MAD-X and its log in a process of their own, engine.worker.ts. These are its messages.
import type { Engine } from "./findEngine";
import type { JobRequest, RunLocation } from "./job";
import type { Sent } from "./recordedSession";
import type { RunResult, RunSettings } from "./run";
import type { SessionItem, SessionItemKind, SessionPage } from "./sessionContents";

export interface HostCalls {
  run: (settings: RunSettings) => RunResult;
  startSession: (settings: { engine: Engine; cwd: string }) => void;
  /** `job` gives the template values and the path mappings. */
  send: (request: { text: string; job?: Pick<JobRequest, "file" | "params"> }) => Sent;
  list: (request: { kind: SessionItemKind; search: string; count: number }) => SessionPage;
  attributes: (request: { element: string }) => SessionItem[];
  /** The value of a variable or of `element->attribute`, if the session knows the name. */
  lookUp: (request: { name: string }) => string | undefined;
  writeTable: (request: { table: string; path: string }) => void;
}

export interface HostEvent {
  output?: string;
  /** The statement that is running. */
  place?: RunLocation;
}

export interface HostFailure {
  message: string;
  /** The template values that must be given. */
  missing?: string[];
  sessionEnded?: boolean;
}

export type ToHost = { id: number; method: keyof HostCalls; params: unknown } | { id: number; cancel: true };
export type FromHost = { id: number } & ({ event: HostEvent } | { result: unknown } | { failure: HostFailure });
