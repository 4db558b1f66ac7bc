export type { AxisSetting, AxisSettings } from "./axes";
export { buildFigure } from "./build";
export { PLOT_KINDS, plotHeaders, type PlotChoice, type PlotKind } from "./choice";
export { colourIn, DARK_COLOURS, LIGHT_COLOURS, type Colour, type Palette } from "./figure/colours";
export { drawData, drawSurround, drawTicks } from "./figure/drawPanel";
export {
  legendOf,
  withoutSeries,
  type Box,
  type Dash,
  type Figure,
  type Panel,
  type PointSymbol,
  type Range,
  type Series,
  type SeriesStyle,
  type Zoom,
} from "./figure/figure";
export { floorPlan } from "./figure/floorPlan";
export { layOut, type PlacedPanel } from "./figure/layout";
export { stripFigure, type Magnet } from "./figure/magnets";
export { hitAt, placeOfRow, type Hit } from "./figure/nearest";
export { pictureOf, PNG_SCALE, type Picture } from "./figure/picture";
export { SWATCH_WIDTH, swatchShapes } from "./figure/seriesShapes";
export {
  ANCHOR_SHARES,
  BASELINE,
  pathOf,
  SCRIPT,
  textRuns,
  type Drawing,
  type Label,
  type Shape,
} from "./figure/shapes";
export { escapeXml, figureSvg } from "./figure/svg";
export { thinLine } from "./figure/thinning";
export { tuneDiagram } from "./figure/tuneDiagram";
export { stretchOfRing, unwrapFigure, unwrappedPlace, unwrapSeries, type Unwrapping } from "./figure/unwrap";
export { landmarksOf, magnetsOf, surveyOf } from "./lattice";
export { halfApertures } from "./presets/aperture";
export { presetsOf } from "./presets/index";
export type { CurveSpec, CurvesSpec, NamedPlot } from "./spec";
export { choiceOfPlot, firstChoice, specOfChoice } from "./specOfChoice";
