export { CallIndex, filesCalledByText } from "./callIndex";
export { CONFIG_NAME, findConfigPath, type Config, type RuleLevel } from "./config";
export { RULE_LEVELS } from "./configSchema";
export { decode, decodeLatin1, detectFormat, encode, type DecodedText } from "./encoding";
export { hasSharedEnding, isScriptName } from "./fileKinds";
export {
  BinaryFileError,
  exists,
  firstMissing,
  isFile,
  isFolder,
  isSameFile,
  MAX_TEXT_BYTES,
  readBytes,
  ReadError,
  readText,
  stampOf,
  writeAtomically,
} from "./files";
export { fileSystem, setFileSystem, type FileInfo, type FileSystem, type FolderEntry } from "./fileSystem";
export { configFor, jobFor, type Job } from "./job";
export { JobFinder, type NamedFiles } from "./jobFinder";
export { ConfigError, parseJson } from "./jsonFile";
export { nameOf, validate, type JsonSchema } from "./jsonSchema";
export { describeLanguage, otherLanguageOf } from "./languages";
export { letOthersRun } from "./letOthersRun";
export { locate } from "./locate";
export { isName, madxName, madxNumber, madxString } from "./madxText";
export { guardOutput, inputAt, writeOutput } from "./outputs";
export { mappingsAmong, mappingTo, withMapping, type PathMapping } from "./pathMappings";
export { basename, dirname, isAbsolute, isUnder, join, relative, resolve, separator } from "./paths";
export { holdsMadx, scriptsUnder } from "./scriptsUnder";
export { SourceFile, type Place, type Position } from "./sourceFile";
export { SourceStore } from "./sourceStore";
export { fillTemplate, type FilledTemplate } from "./templates/fillTemplate";
export { describeError, UserError } from "./userError";
export { WorkingDirectory } from "./workingDirectory";
export { PythonFile } from "./pythonFile";
