import { isRecord } from './guards';

/** A fault in the user's input, as opposed to one of ours. Its message names the cause and the way out. */
export class WildcardError extends Error {
  override name = 'WildcardError';
}

/** No folder was found for a pattern. The host's own resolver may still know `prefix`. */
export class MissingBase extends WildcardError {
  constructor(
    message: string,
    readonly prefix: string,
  ) {
    super(message);
  }
}

/** An error in a wildcard. Its message has the file and a code frame; hosts that draw their own take the parts. */
export class ExpansionError extends WildcardError {
  constructor(
    readonly reason: string,
    readonly loc: { readonly file: string; readonly line: number; readonly column: number },
    frame: string,
  ) {
    super(`${loc.file}: ${frame}`);
    // The fault is in the user's code, and our frames would only bury it.
    this.stack = `${this.name}: ${this.message}`;
  }
}

/** Gives `undefined` in place of one of our own errors. */
export function ignoreUserError<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof WildcardError) return undefined;
    throw error;
  }
}

/** Returns `undefined` in place of any error. It is for errors that another tool will report. */
export function ignoreAnyError<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
}

/** For the command line, which prints no stack. Babel names a broken config there alone, in a frame with no line. */
export function reportOf(error: unknown): string {
  const stack = isRecord(error) ? String(error.stack) : '';
  const frame = /\n +at (.*)/.exec(stack)?.[1] ?? '';
  return /^([A-Za-z]:)?[\\/].*\D$/.test(frame) ? `${frame}: ${messageOf(error)}` : messageOf(error);
}

/** The `code` of a system error. It avoids `instanceof`, which fails for Node's own errors inside Jest. */
export function codeOf(error: unknown): unknown {
  return typeof error === 'object' && error !== null && 'code' in error ? error.code : undefined;
}
