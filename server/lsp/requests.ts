import { ErrorCodes, ResponseError, type Connection } from "vscode-languageserver";
import { describeError } from "../../core/project";
import type { ArgumentOf, NotificationsToServer, Requests, ResultOf } from "../../protocol";

/** Answers one of our own requests. An error reaches the client as a sentence that it can show. */
export function onRequest<Method extends keyof Requests>(
  connection: Connection,
  method: Method,
  handler: (params: ArgumentOf<Requests[Method]>) => ResultOf<Requests[Method]> | Promise<ResultOf<Requests[Method]>>,
): void {
  connection.onRequest(method, async (params: ArgumentOf<Requests[Method]>) => {
    try {
      return await handler(params);
    } catch (error) {
      throw new ResponseError(ErrorCodes.InvalidRequest, describeError(error));
    }
  });
}

export function onNotification<Method extends keyof NotificationsToServer>(
  connection: Connection,
  method: Method,
  handler: (params: NotificationsToServer[Method]) => void,
): void {
  connection.onNotification(method, handler);
}
