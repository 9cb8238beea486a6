/** The calls that led here, nearest first. A stack's text can't be split safely, since a path may hold parentheses. */
export function listCallers(most: number): NodeJS.CallSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Error.prepareStackTrace = (_, sites) => sites;
  Error.stackTraceLimit = most;
  const holder: { stack?: NodeJS.CallSite[] } = {};
  Error.captureStackTrace(holder, listCallers);
  const { stack = [] } = holder;
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  return stack;
}
