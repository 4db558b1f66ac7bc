const JOB = /\.(?:madx|mask|cmdx)$/i;
const FRAGMENT = /(?:\.(?:seqx?|str|ele|dbx|beamx?|opt)|(?:^|[\\/])opticsfile\.[^\\/]*)$/i;
/** These endings are more often those of other programs. */
const SHARED_JOB = /\.(?:mad|madx_job|ptc)$/i;
const SHARED_FRAGMENT = /\.(?:lat|aper|thin)$/i;

/** By its ending, a script that MAD-X may be started on. */
export function mayBeJob(path: string): boolean {
  return JOB.test(path) || (SHARED_JOB.test(path) && !FRAGMENT.test(path));
}

/** By its ending, a part of some job: a sequence, strengths or a beam. */
export function isFragmentName(path: string): boolean {
  return (FRAGMENT.test(path) || SHARED_FRAGMENT.test(path)) && !JOB.test(path);
}

export function isScriptName(path: string): boolean {
  return JOB.test(path) || FRAGMENT.test(path);
}

/** Such a file is a script only if its content says so. */
export function hasSharedEnding(path: string): boolean {
  return (SHARED_JOB.test(path) || SHARED_FRAGMENT.test(path)) && !isScriptName(path);
}
