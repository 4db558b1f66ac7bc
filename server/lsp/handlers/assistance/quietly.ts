import { UserError } from "../../../../core/project";

/** A file that cannot be read has that among its problems, so a request about it is answered with nothing. */
export function quietly<Params extends unknown[], Result>(
  nothing: Result,
  handler: (...params: Params) => Promise<Result>,
): (...params: Params) => Promise<Result> {
  return (...params) =>
    handler(...params).catch((error: unknown) => {
      if (error instanceof UserError) return nothing;
      throw error;
    });
}
