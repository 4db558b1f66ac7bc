import type { StatusListener } from "../../core/tables/view/api";
import { createTableService } from "../../core/tables/view/service";
import { connectToParent } from "./parent";

const host = connectToParent<StatusListener>(createTableService((status): void => void host.status(status)));
