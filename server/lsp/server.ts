import {
  DidChangeWatchedFilesNotification,
  TextDocumentSyncKind,
  type CodeLens,
  type Connection,
  type InitializeParams,
  type ServerCapabilities,
} from "vscode-languageserver";
import { version } from "../../package.json";
import { Workspace, type Snapshot } from "../features";
import type { Part, ServerContext } from "./context";
import { syncDocuments } from "./documents";
import { assistance } from "./handlers/assistance";
import { diagnostics } from "./handlers/diagnostics";
import { jobs } from "./handlers/jobs";
import { lattice } from "./handlers/lattice";
import { navigation } from "./handlers/navigation";
import { pathMappings } from "./handlers/pathMappings";
import { plots } from "./handlers/plots";
import { results } from "./handlers/results";
import { sessionText } from "./handlers/sessionText";
import { studies } from "./handlers/studies";
import { Settings } from "./settings";
import { Typing } from "./typing";
import { filePathOf, Uris } from "./uris";
import { codeActions } from "./handlers/codeActions";

const parts: Part[] = [
  diagnostics,
  codeActions,
  pathMappings,
  jobs,
  assistance,
  navigation,
  plots,
  lattice,
  results,
  sessionText,
  studies,
];

export function serve(connection: Connection): void {
  connection.onInitialize((params) => ({
    capabilities: start(connection, params),
    serverInfo: { name: "madx-workbench", version },
  }));
  connection.listen();
}

function start(connection: Connection, params: InitializeParams): ServerCapabilities {
  const client = params.capabilities;
  const pathsOf = (uris: string[]): string[] => uris.flatMap((uri) => filePathOf(uri) ?? []);
  const folders = pathsOf(params.workspaceFolders?.map(({ uri }) => uri) ?? (params.rootUri ? [params.rootUri] : []));
  const workspace = new Workspace(folders);
  const uris = new Uris(folders[0] ?? process.cwd());
  const typing = new Typing();
  const versions = syncDocuments(connection, workspace, uris, typing);
  const settings = new Settings(connection, params);
  const lensProviders: ((snapshot: Snapshot) => CodeLens[] | Promise<CodeLens[]>)[] = [];
  const initializers: (() => void)[] = [];
  const context: ServerContext = {
    connection,
    workspace,
    client,
    typing,
    pathOf: (uri) => uris.pathOf(uri),
    uriOf: (path) => uris.uriOf(path),
    locationOf: (place) => ({ uri: uris.uriOf(place.file.path), range: place.file.rangeOf(place) }),
    versionOf: (path) => versions.get(path),
    at: async ({ textDocument, position }) => {
      const snapshot = await workspace.snapshot(uris.pathOf(textDocument.uri));
      return { snapshot, offset: snapshot.file.offsetAt(position) };
    },
    setting: (name, otherwise) => settings.get(name, otherwise),
    onInitialized: (listener) => void initializers.push(listener),
    onSettingsChanged: (listener) => settings.onChanged(listener),
    addCodeLenses: (provider) => void lensProviders.push(provider),
  };

  connection.onCodeLens(async ({ textDocument }) => {
    if (workspace.store.isPython(uris.pathOf(textDocument.uri))) return [];
    const snapshot = await workspace.withResults(uris.pathOf(textDocument.uri));
    return (await Promise.all(lensProviders.map(async (provider) => provider(snapshot)))).flat();
  });
  connection.onDidChangeWatchedFiles(({ changes }) => workspace.changedOnDisk(pathsOf(changes.map(({ uri }) => uri))));
  connection.onInitialized(() => {
    settings.watch();
    for (const initialize of initializers) initialize();
    // Any file can be called, whatever its ending.
    if (client.workspace?.didChangeWatchedFiles?.dynamicRegistration) {
      void connection.client.register(DidChangeWatchedFilesNotification.type, { watchers: [{ globPattern: "**/*" }] });
    }
    if (!client.workspace?.workspaceFolders) return;
    connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
      const gone = pathsOf(removed.map(({ uri }) => uri));
      workspace.setFolders([
        ...workspace.finder.folders.filter((folder) => !gone.includes(folder)),
        ...pathsOf(added.map(({ uri }) => uri)),
      ]);
    });
  });

  const own: ServerCapabilities = {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    codeLensProvider: {},
    workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
  };
  return parts.reduce((all, part) => ({ ...all, ...part(context) }), own);
}
