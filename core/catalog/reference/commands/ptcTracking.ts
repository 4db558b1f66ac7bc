import { opposingBeam } from "../elements/special";
import { inert, NUMBER, undocumented, unread, type Entries } from "../notes";
import { orbitGuess } from "./optics";
import { ptcCase } from "./ptcOptics";
import { ptcJob } from "./ptcSetup";
import { startingPoint, trackingSettings } from "./tracking";

const example = ptcJob(
  "ptc_start, x=1e-3, y=1e-3;",
  "ptc_track, icase=4, closed_orbit, turns=100, onetable;",
  "ptc_track_end;",
);
const rootntuple = "Stores the tracks as a ROOT ntuple. Needs the rplot plug-in.";

export const ptcTracking: Entries = {
  ptc_start: {
    summary: "Adds one particle for PTC_TRACK or PTC_TRACKLINE, by its coordinates or by its amplitudes and phases.",
    pitfalls: ["Amplitudes and phases need `ptc_track, closed_orbit`."],
    example,
    main: "x px y py t pt",
    attributes: startingPoint,
  },
  ptc_observe: {
    summary: "Records PTC's particles at one more place, preferably a marker.",
    pitfalls: ["PTC_TRACK needs `element_by_element` or `closed_orbit` for it."],
    main: "place",
    attributes: { place: "The element at whose exit to record." },
  },
  ptc_track: {
    summary: "Tracks the particles of PTC_START symplectically through thick elements, so that no MAKETHIN is needed.",
    pitfalls: [
      "The default `icase=4` ignores cavities and `deltap`.",
      "Apertures are checked only once a turn without `element_by_element`.",
    ],
    example,
    main: "icase turns closed_orbit element_by_element onetable dump file",
    attributes: {
      ...trackingSettings,
      ...ptcCase,
      ...orbitGuess,
      element_by_element:
        "Stops at each element, instead of tracking whole turns and reaching the observation points by maps.",
      norm_out: "Records normalised coordinates instead of real ones.",
      norm_no: ["Order of the maps and of the normal form used for that.", NUMBER],
      radiation: "Includes synchrotron radiation by PTC's own model.",
      radiation_model1:
        "Includes radiation as randomly emitted photons. Needs `element_by_element`; `radiation` overrides it.",
      radiation_energy_loss: "With `radiation_model1`: gives the mean loss back, so that only its fluctuation remains.",
      radiation_quad: "Lets quadrupoles radiate too.",
      beam_envelope: "Computes the beam's envelope. Needs `radiation` and `icase=6`.",
      space_charge: "Switch for space charge, which was never finished.",
      rootntuple,
      ...unread(undocumented({ time: "Choice of longitudinal coordinates, which PTC_CREATE_LAYOUT makes." })),
    },
  },
  ptc_trackline: {
    summary: "Tracks the particles of PTC_START with acceleration in travelling-wave cavities, as a linac needs.",
    main: "turns onetable file",
    attributes: {
      ...trackingSettings,
      gcs: "Records positions in the global frame.",
      everystep: "Records at each integration step, into thintracking_ptc.txt.",
      rootntuple,
      ...unread({ tableallsteps: "Meant to put those steps into the table too." }),
    },
  },
  ptc_track_end: { summary: "Closes PTC's tracking and forgets its particles. The table `tracksumm` stays." },
  ptc_putbeambeam: {
    summary: "Puts a beam–beam lens at an integration step of the layout, even inside a magnet. Not in the manual.",
    main: "global_s sigx sigy xma yma",
    attributes: undocumented({
      ...opposingBeam,
      global_s: ["Position of the lens from the start.", "m"],
      ...unread({
        element: "Meant to name the element that contains the lens.",
        local_s: ["Meant for the position inside that element.", "m"],
      }),
    }),
  },
  ptc_track_shape: inert("Judging by its name, it is meant to track the outline of a beam.", {
    debug: ["Amount of output.", NUMBER],
  }),
};
