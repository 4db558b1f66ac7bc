// Gives the core Node's files. The build puts this first in every program for Node, and so does the test runner.
import { setFileSystem } from "../../core/project";
import { nodeFileSystem } from "./nodeFileSystem";

setFileSystem(nodeFileSystem);
