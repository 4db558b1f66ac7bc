// MAD-X prints these without its usual "++++++ warning:" or "+=+=+= fatal:". Each pattern is the start of a line.

/** MAD-X goes on, but has left out something that the job asked for. */
export const UNPREFIXED_WARNINGS = [
  // MATCH
  "WARNING: No matching method selected",
  String.raw`Problem size is too large \(`,
  // SELECT
  String.raw`\+\+\+ (?:illegal|missing|double) '.' in pattern`,
  // TWISS, IBS, APERTURE, PLOT
  String.raw`Closed orbit did not converge in +\d`,
  "Total number of modes flips is not even",
  "TWDISP: Unable to compute",
  "Unable to find eigenvalues for matrix",
  "Bjorken/Mtingwa integrals did not converge",
  String.raw`FUNCTION DGAUSS \.\.\. TOO HIGH`,
  "File does not exist: ",
  "Too many points of x,y displacement",
  String.raw`\+{7} deltap from TWISS could not be read`,
  String.raw`(?:file|table) +\S+ +does not exist`,
  // CORRECT
  "No such corrector table in memory: ",
  "No (?:monitor|corrector) found in input",
  "No valid plane specified",
  "No table name requested",
  "MICADO correction completed with error code -?[1-9]",
  "end SVD with error code: ",
  "Correction process aborted",
  "Probably two kickers too close",
  "PARAMETER ERROR IN SUBROUTINE",
  // SIXTRACK, SXFWRITE, SODD, TRACK
  String.raw`\+\+\+ warning - treated as drift`,
  "warning while converting rfmultipole",
  "Element not convertible!",
  "c6t (?:error|warning): ",
  String.raw`\+=\+=\+= SXF_ex warning`,
  String.raw`error: \S+ position \(`,
  "Error occurred in (?:Reading User Input|Program Detune|Program Distort)",
  "ERROR: copytrackstoarray",
  "HYGFX - (?:Fatal error|Warning)",
  // PTC
  String.raw`mad_ptc\.c: \w+: .* does not exist`,
  "Too many values for the attribute ",
  "General aperture not implemented",
  "Element: .* not implemented in PTC",
  "6D closed solution does not exist",
  "(?:ptc_track|Get_map_from_NormalForm is) unstable ",
  "DA got unstable during Setup",
  "--Error in the table normal_results--",
  "could not find a node for beam-beam",
  "ptc_dumpmaps: APERTURE error",
  "ptc_printparametric: Format not recognized",
  "(?:initmoments: Distribution|Name of initial condition parameter|parameter) .*not recognized *$",
];

/** MAD-X ends after these. */
export const UNPREFIXED_FATALS = [
  String.raw`\+\+\+ fatal - `,
  String.raw`\+=\+=\+= (?:c6t|SXF_ex) fatal - `,
  "File 34 (?:empty or corrupted|cannot be read)",
  "fatal error: not a Cavity",
  "F77FLUSH .* FAILED",
  "MY assertion failed: ",
];
