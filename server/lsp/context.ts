import type {
  ClientCapabilities,
  CodeLens,
  Connection,
  Location,
  ServerCapabilities,
  TextDocumentPositionParams,
} from "vscode-languageserver";
import type { Snapshot, Workspace } from "../features";
import type { Place } from "../../core/project";
import type { Typing } from "./typing";

/** What each part of the server is given. */
export interface ServerContext {
  connection: Connection;
  workspace: Workspace;
  client: ClientCapabilities;
  typing: Typing;
  pathOf(uri: string): string;
  uriOf(path: string): string;
  locationOf(place: Place): Location;
  versionOf(path: string): number | undefined;
  /** The quick snapshot of a request's file, and the offset of its position. */
  at(params: TextDocumentPositionParams): Promise<{ snapshot: Snapshot; offset: number }>;
  /** A setting under `madx.`, such as `inlayHints.values`. */
  setting<T>(name: string, otherwise: T): T;
  /** For what may be registered with the client only once it is ready. */
  onInitialized(listener: () => void): void;
  onSettingsChanged(listener: () => void): void;
  /** The protocol has one request for the lenses of all parts. */
  addCodeLenses(provider: (snapshot: Snapshot) => CodeLens[] | Promise<CodeLens[]>): void;
}

/** Registers a part's handlers, and returns what it can do. */
export type Part = (context: ServerContext) => ServerCapabilities;
