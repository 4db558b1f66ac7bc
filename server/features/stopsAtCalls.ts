import type { Finding } from "../../core/checks";
import { placeOf, type Site } from "../../core/model";
import type { Analysis } from "./analysis";
import { fileLabel } from "./fileLabel";

/** Where MAD-X will stop in a called file, each CALL that leads there says so, since that file may not be open. */
export function stopsAtCalls({ model, findings }: Analysis): Finding[] {
  const stop = model.exits.find(({ unknown }) => unknown.cause === "mistake")?.unknown.site;
  if (!stop?.caller) return [];
  const { file, start, end } = placeOf(stop);
  const error = findings.find(
    ({ severity, place }) => severity === "error" && place.file === file && start <= place.start && place.start <= end,
  );
  if (!error) return [];
  const calls: Site[] = [];
  for (let site: Site | undefined = stop.caller; site; site = site.caller) if (site.file !== file) calls.push(site);
  return calls.map((call) => ({
    ...error,
    message: `MAD-X will stop at ${fileLabel(model, file.path)}:${file.positionAt(error.place.start).line + 1}: ${error.message}`,
    place: placeOf(call),
    related: [{ place: error.place, message: "It stops here" }],
    fix: undefined,
  }));
}
