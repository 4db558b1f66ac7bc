/* eslint-disable @typescript-eslint/no-require-imports -- VS Code loads extensions as CommonJS. */
const { rmSync } = require("node:fs");
const { createServer } = require("node:http");
const { json } = require("node:stream/consumers");
const { runInThisContext } = require("node:vm");
const vscode = require("vscode");

// Runs the functions that a test posts, on the socket that the test named in the window's settings.
exports.activate = () => {
  const socketPath = vscode.workspace.getConfiguration("tests").inspect("driverSocket").globalValue;
  if (!socketPath) return;
  if (process.platform !== "win32") rmSync(socketPath, { force: true });
  createServer(async (request, response) => {
    try {
      const { source, args } = await json(request);
      response.end(JSON.stringify({ value: await runInThisContext(`(${source})`)(vscode, ...args) }));
    } catch (error) {
      response.end(JSON.stringify({ error: error?.stack ?? String(error) }));
    }
  }).listen(socketPath);
};
