import type { Command } from "commander";

export function define(command: Command): void {
  command
    .description("Start the language server, for any editor")
    .option("--stdio", "talk over standard input and output (the default)")
    .option("--clientProcessId <pid>", "end when this process does")
    .action(async () => {
      const [{ createConnection, StreamMessageWriter }, { serve }, { jsonEncoder }] = await Promise.all([
        import("vscode-languageserver/node").then((module) => module.default),
        import("../server/lsp/server"),
        import("../server/lsp/jsonEncoder"),
      ]);
      const writer = new StreamMessageWriter(process.stdout, { contentTypeEncoder: jsonEncoder });
      // The library takes a stream with a writer too, though its types lack that pair. With a stream it ends when the input does.
      serve(createConnection(process.stdin, writer as unknown as NodeJS.WritableStream));
    });
}
