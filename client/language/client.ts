import { EventEmitter, workspace, type ExtensionContext, type Diagnostic, type Uri } from "vscode";
import {
  CloseAction,
  ErrorAction,
  LanguageClient,
  RevealOutputChannelOn,
  TransportKind,
  type CloseHandlerResult,
} from "vscode-languageclient/node";
import type {
  AnalysedParams,
  ArgumentOf,
  NotificationsToClient,
  NotificationsToServer,
  Requests,
  ResultOf,
} from "../../protocol";
import { showWarning } from "../notifications";
import { steadyHovers } from "./steadyHovers";

const MAX_RESTARTS = 5;
const RESTART_WINDOW_MS = 3 * 60_000;

const analysed = new EventEmitter<AnalysedParams>();
const started = new EventEmitter<LanguageClient>();
/** Fires for each open file of a job whenever that job has been analysed. */
export const onDidAnalyse = analysed.event;
/** Fires once, before the server starts: the time to register for its notifications. */
export const onWillStart = started.event;

let serverPath: string;
let client: LanguageClient | undefined;
let starting: Promise<void> | undefined;
let redirect: ((uri: Uri, diagnostics: Diagnostic[]) => boolean) | undefined;
let crashes: number[] = [];

export function prepareClient(context: ExtensionContext): void {
  serverPath = context.asAbsolutePath("dist/madxw.mjs");
  context.subscriptions.push(analysed, started);
}

/** The client of the language server, which is started on first use. */
export async function languageClient(): Promise<LanguageClient> {
  client ??= createClient();
  await (starting ??= client.start());
  return client;
}

export async function askServer<Method extends keyof Requests>(
  method: Method,
  params: ArgumentOf<Requests[Method]>,
): Promise<ResultOf<Requests[Method]>> {
  return (await languageClient()).sendRequest<ResultOf<Requests[Method]>>(method, params);
}

export async function tellServer<Method extends keyof NotificationsToServer>(
  method: Method,
  params: NotificationsToServer[Method],
): Promise<void> {
  return (await languageClient()).sendNotification(method, params);
}

/** `handler` returns true for a file whose diagnostics it shows by itself. */
export function redirectDiagnostics(handler: typeof redirect): void {
  redirect = handler;
}

export function isClientStarted(): boolean {
  return client !== undefined;
}

export async function restartClient(): Promise<void> {
  crashes = [];
  if (client?.isRunning()) await client.stop();
  starting = undefined;
  await languageClient();
}

export async function stopClient(): Promise<void> {
  if (client?.isRunning()) await client.stop();
}

function createClient(): LanguageClient {
  const created = new LanguageClient(
    "madx",
    "MAD-X Language Server",
    { module: serverPath, args: ["lsp"], transport: TransportKind.stdio },
    {
      documentSelector: ["madx", "markdown"].flatMap((language) =>
        ["file", "untitled"].map((scheme) => ({ language, scheme })),
      ),
      initializationOptions: () => workspace.getConfiguration().get("madx"),
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      markdown: { isTrusted: false, supportHtml: false },
      middleware: {
        ...steadyHovers(),
        handleDiagnostics: (uri, list, next) => void (redirect?.(uri, list) || next(uri, list)),
      },
      errorHandler: { error: () => ({ action: ErrorAction.Continue, handled: true }), closed: afterCrash },
    },
  );
  created.onNotification("madx/analysed" satisfies keyof NotificationsToClient, (params: AnalysedParams) =>
    analysed.fire(params),
  );
  started.fire(created);
  return created;
}

function afterCrash(): CloseHandlerResult {
  const now = Date.now();
  crashes = [...crashes.filter((time) => now - time < RESTART_WINDOW_MS), now];
  const givesUp = crashes.length > MAX_RESTARTS;
  const message = givesUp
    ? 'The MAD-X language server keeps crashing and has been stopped. "MAD-X: Restart Language Server" starts it again.'
    : "The MAD-X language server crashed and has been restarted.";
  void showWarning(message, "Show Log").then((choice) => choice && client?.outputChannel.show());
  return { action: givesUp ? CloseAction.DoNotRestart : CloseAction.Restart, handled: true };
}
