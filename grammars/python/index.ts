export { isPythonCell, isPythonPath, mayDriveMadx, namesOfFilesIn } from "./files";
export { loadPythonParser, hasPythonParser } from "./parser";
export { madxInPython, type EmbeddedScript } from "./script";
