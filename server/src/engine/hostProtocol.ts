// The editor keeps MAD-X and its log in a process of their own, engine.worker.ts. These are its messages.
import type { SessionEndedError } from "./conversation";
import type { Engine } from "./findEngine";
import type { Job, Place } from "./job";
import type { Message } from "./messages";
import type { RunResult, RunSettings } from "./run";
import type { SessionItem, SessionItemKind } from "./sessionContents";

export interface HostCalls {
  run: (settings: RunSettings) => RunResult;
  startSession: (settings: { engine: Engine; cwd: string }) => void;
  /** `job` gives the template values and the path mappings. */
  send: (request: { text: string; job?: Pick<Job, "file" | "params"> }) => Sent;
  list: (request: { kind: SessionItemKind; search: string; offset: number; count: number }) => Page;
  attributes: (request: { element: string }) => SessionItem[];
  /** The value of a variable or of `element->attribute`, if the session knows the name. */
  lookUp: (request: { name: string }) => string | undefined;
  writeTable: (request: { table: string; path: string }) => void;
}

export interface Page {
  items: SessionItem[];
  total: number;
}

export interface Sent {
  /** What was sent, with its placeholders filled. */
  text: string;
  /** `start` and `end` are offsets into the text of the request. */
  messages: (Message & { start: number; end: number })[];
  /** If MAD-X ended: how, and the part of `text` that it had completed. */
  end?: { ending: SessionEndedError["ending"]; reason: string; completed: string };
}

export interface HostEvent {
  output?: string;
  /** The statement that is running. */
  place?: Place;
}

export interface HostFailure {
  message: string;
  /** The template values that must be given. */
  missing?: string[];
  sessionEnded?: boolean;
}

export type ToHost = { id: number; method: keyof HostCalls; params: unknown } | { id: number; cancel: true };
export type FromHost = { id: number } & ({ event: HostEvent } | { result: unknown } | { failure: HostFailure });
