const JOB = /\.(?:madx|mask|cmdx)$/i;
const FRAGMENT = /(?:\.(?:seqx?|str|ele|dbx|beamx?|opt)|(?:^|[\\/])opticsfile\.[^\\/]*)$/i;

/** By its ending, a script that MAD-X may be started on. */
export function mayBeJob(path: string): boolean {
  return JOB.test(path);
}

/** By its ending, a part of some job: a sequence, strengths or a beam. */
export function isFragmentName(path: string): boolean {
  return FRAGMENT.test(path) && !JOB.test(path);
}

export function isScriptName(path: string): boolean {
  return JOB.test(path) || FRAGMENT.test(path);
}
