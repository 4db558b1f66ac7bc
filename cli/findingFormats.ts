import { isAbsolute } from "node:path";
import { pathToFileURL } from "node:url";
import { version } from "../package.json";
import { rules, type Finding } from "../core/checks";
import type { Place } from "../core/project";
import { displayPath } from "./paths";

interface Position {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

function positionOf(place: Place): Position {
  const { start, end } = place.file.rangeOf(place);
  return {
    file: displayPath(place.file.path),
    line: start.line + 1,
    column: start.character + 1,
    endLine: end.line + 1,
    endColumn: end.character + 1,
  };
}

/** A script's text must not be able to drive the terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, " ");

function text(findings: readonly Finding[]): string {
  const at = (place: Place): string => {
    const { file, line, column } = positionOf(place);
    return `${file}:${line}:${column}`;
  };
  return findings
    .filter(({ severity }) => severity !== "hint")
    .flatMap(({ place, severity, message, code, related }) => [
      `${at(place)}: ${severity}: ${message} [${code}]`,
      ...related.map((other) => `    ${at(other.place)}: ${other.message}`),
    ])
    .map((line) => `${printable(line)}\n`)
    .join("");
}

function json(findings: readonly Finding[]): string {
  return `${JSON.stringify(
    findings.map(({ place, severity, code, message }) => ({ ...positionOf(place), severity, code, message })),
    null,
    2,
  )}\n`;
}

function github(findings: readonly Finding[]): string {
  const escape = (value: string, marks: RegExp): string => value.replace(marks, (mark) => encodeURIComponent(mark));
  return findings
    .filter(({ severity }) => severity !== "hint")
    .map(({ place, severity, code, message }) => {
      const { file, line, column, endLine, endColumn } = positionOf(place);
      const where = `file=${escape(file, /[%\r\n:,]/g)},line=${line},col=${column},endLine=${endLine},endColumn=${endColumn}`;
      return `::${severity === "info" ? "notice" : severity} ${where},title=${code}::${escape(message, /[%\r\n]/g)}\n`;
    })
    .join("");
}

function sarif(findings: readonly Finding[]): string {
  const locationOf = (place: Place): object => {
    const { file, line, column, endLine, endColumn } = positionOf(place);
    const uri = isAbsolute(file) ? pathToFileURL(file).href : file.split(/[\\/]/).map(encodeURIComponent).join("/");
    return {
      physicalLocation: {
        artifactLocation: { uri },
        region: { startLine: line, startColumn: column, endLine, endColumn },
      },
    };
  };
  const used = rules.filter((rule) => findings.some(({ code }) => code === rule.code));
  const driver = {
    name: "madxw",
    version,
    rules: used.map(({ code, explanation }) => ({ id: code, fullDescription: { text: explanation } })),
  };
  const results = findings.map(({ code, severity, message, place, related }) => ({
    ruleId: code,
    level: severity === "error" || severity === "warning" ? severity : "note",
    message: { text: message },
    locations: [locationOf(place)],
    relatedLocations: related.map((other, id) => ({
      id,
      ...locationOf(other.place),
      message: { text: other.message },
    })),
  }));
  const log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [{ tool: { driver }, columnKind: "utf16CodeUnits", results }],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}

export const findingFormats = { text, json, github, sarif };
