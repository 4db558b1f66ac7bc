import { createConnection, StreamMessageWriter } from "vscode-languageserver/node";
import { jsonEncoder } from "./jsonEncoder";
import { serve } from "./server";

export function serveOverStdio(): void {
  const writer = new StreamMessageWriter(process.stdout, { contentTypeEncoder: jsonEncoder });
  // The library takes a stream with a writer too, though its types lack that pair. With a stream it ends when the input does.
  serve(createConnection(process.stdin, writer as unknown as NodeJS.WritableStream));
}
