/** The attributes of a launch configuration. */
export interface LaunchAttributes {
  program?: string;
  cwd?: string;
  stopOnEntry?: boolean;
}

export const STEP_EVENT = "madx/step";

/** The body of that event. `statement` is an index into the model's trace, and absent once the session has ended. */
export interface DebugStep {
  job: string;
  statement?: number;
}
