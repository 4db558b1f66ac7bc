import { parentPort } from "node:worker_threads";
import { createPeer, type Peer } from "../../../protocol/rpc";
import type { StatusListener } from "./api";
import { createTableService } from "./service";

const host: Peer<StatusListener> = createPeer(
  (message) => parentPort!.postMessage(message),
  createTableService((status) => void host.remote.status(status)),
);
parentPort!.on("message", host.receive);
