// Makes documents for the extension, whose own thread must stay free. Answers come in the order of the requests.
import { parentPort } from "node:worker_threads";
import { describeError } from "../project/userError";
import { documentOf, type DocumentRequest } from "./document";

export type DocumentAnswer = { markdown: string } | { error: string };

function answer(request: DocumentRequest): DocumentAnswer {
  try {
    return { markdown: documentOf(request) };
  } catch (error) {
    return { error: describeError(error) };
  }
}

parentPort?.on("message", (request: DocumentRequest) => parentPort?.postMessage(answer(request)));
