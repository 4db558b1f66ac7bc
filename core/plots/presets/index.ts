import { headerText, type Table } from "../../../grammars/tfs";
import { choiceInHeaders } from "../choice";
import type { NamedPlot } from "../spec";
import { specOfChoice } from "../specOfChoice";
import { aperturePlots } from "./aperture";
import { comparisonPlots } from "./comparison";
import { errorPlots } from "./errors";
import { measurementPlots } from "./measurements";
import { drivingTermPlots, momentumPlots, opticsPlots, surveyPlots } from "./optics";
import { trackingPlots } from "./tracking";

function plotInHeaders(table: Table): NamedPlot[] {
  const choice = choiceInHeaders(table);
  if (!choice || (choice.kind !== "heatmap" && !choice.y?.length)) return [];
  return [
    { id: "default", label: choice.title ?? "Default plot for this table", spec: specOfChoice(table, choice), choice },
  ];
}

/** The plots that fit a table, the best first. They go by its columns, since many tables have no TYPE. */
export function presetsOf(table: Table): NamedPlot[] {
  const [tracking, survey] = [trackingPlots(table), surveyPlots(table)];
  const type = headerText(table, "TYPE")?.toUpperCase();
  const optics = tracking.length || survey.length || type === "SURVEY" ? [] : opticsPlots(table);
  const aperture = aperturePlots(table);
  const apertureFirst = type === "APERTURE" || optics[0]?.id !== "optics";
  return [
    ...plotInHeaders(table),
    ...comparisonPlots(table),
    ...errorPlots(table),
    ...measurementPlots(table),
    ...drivingTermPlots(table),
    ...momentumPlots(table),
    ...tracking,
    ...survey,
    ...(apertureFirst ? [...aperture, ...optics] : [...optics, ...aperture]),
  ];
}
