// Whether Jest has put the generation into the key of the file that it is compiling. babel-jest asks for it, but a
// transformer that only calls babel-jest to compile, such as ts-jest, doesn't.
import type { BabelFile } from '@babel/core';
import { listCallers } from '../../core/callers';
import { PLUGIN_NAME } from '../../core/config';
import { decode, tryRead } from '../../core/fs';

/** How many calls before Jest's own say where a file is being loaded. They reach the `require` in the user's code. */
const SITE_DEPTH = 10;
/** Enough to get from a key, or from our plugin, to the end of the site. */
export const KEY_DEPTH = 24;
const COMPILE_DEPTH = 64;

export const isIn = (site: NodeJS.CallSite, name: RegExp): boolean => name.test(site.getFileName() ?? '');

/** Jest makes a file's key and compiles it within one call. There is no such call on the stack for an ES module. */
function findSite(callers: readonly NodeJS.CallSite[]): readonly NodeJS.CallSite[] | undefined {
  const at = callers.findIndex(
    (site) => site.getFunctionName() === 'transformSource' && isIn(site, /@jest[\\/]transform[\\/]/),
  );
  return at < 0 ? undefined : callers.slice(at + 1, at + 1 + SITE_DEPTH);
}

const printSite = (site: readonly NodeJS.CallSite[] | undefined): string | undefined =>
  site?.map((call) => `${call.getFileName()}:${call.getLineNumber()}:${call.getColumnNumber()}`).join();

let hasAsked = false;
/** The site of the last key, for as long as its file may yet be compiled. */
let askedAt: readonly NodeJS.CallSite[] | undefined;

export function noteAsk(callers: readonly NodeJS.CallSite[]): void {
  hasAsked = true;
  // Every test file is loaded from one site, but each in a turn of its own.
  if (!askedAt) void Promise.resolve().then(() => (askedAt = undefined));
  askedAt = findSite(callers);
}

/** Babel runs a config's own plugins before those of any preset, and babel-jest's preset before the others. */
function isListedByPreset({ opts }: BabelFile): boolean {
  const keys = (opts.plugins ?? []).map((plugin) => String((plugin as { key?: string }).key));
  const hoist = keys.findIndex((key) => key.includes('jest-hoist'));
  return hoist >= 0 && !keys.slice(0, hoist).includes(PLUGIN_NAME);
}

function isSavedText({ opts, code }: BabelFile): boolean {
  return decode(tryRead(opts.filename ?? '') ?? '') === decode(code);
}

export function findJestKeying(file: BabelFile, hostName: string): 'keyed' | 'not keyed' | 'not Jest' {
  const callers = process.env.JEST_WORKER_ID || hasAsked ? listCallers(COMPILE_DEPTH) : [];
  const site = findSite(callers);
  // jest-expo calls itself Metro.
  if (!site && hostName !== 'Jest' && !(hostName === 'Metro' && hasAsked)) return 'not Jest';
  if (!hasAsked || isListedByPreset(file)) return 'not keyed';
  // Under ES modules, a text that another compiler has changed shows that babel-jest isn't the transformer.
  if (!site) return isSavedText(file) ? 'keyed' : 'not keyed';
  // A loop may load several files from one site, so the last key may still have been that of another.
  const isTsJest = callers.some((call) => isIn(call, /[\\/]ts-jest[\\/]/));
  return printSite(askedAt) === printSite(site) && !isTsJest ? 'keyed' : 'not keyed';
}
