import { createPeer, type Api, type CommonHostApi, type Remote } from "../../protocol";

export interface Connection<Host extends Api<Host>, State> {
  host: Remote<Host> & Remote<CommonHostApi>;
  /** What was last saved; it outlives a reload of the window. */
  savedState: State | undefined;
  saveState: (state: State) => void;
}

/** Once for each page. `page` holds the methods that the host may call. */
export function connectToHost<Host extends Api<Host>, State = never>(page: object): Connection<Host, State> {
  const vscode = acquireVsCodeApi<State>();
  const peer = createPeer<Host>((message) => vscode.postMessage(message), page);
  window.addEventListener("message", (event) => peer.receive(event.data));
  return {
    host: peer.remote as Connection<Host, State>["host"],
    savedState: vscode.getState(),
    saveState: (state) => void vscode.setState(state),
  };
}
