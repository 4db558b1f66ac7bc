import type { StatusListener } from "../../core/tableView";
import { createTableService } from "./tableService";
import { connectToParent } from "./parent";

const host = connectToParent<StatusListener>(createTableService((status): void => void host.status(status)));
