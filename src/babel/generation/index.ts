// What a host gets when it makes a cache key of Babel's options as JSON, and so calls our `toJSON`.
import { listCallers } from '../../core/callers';
import { ownBuild } from '../../service';
import { isAdapterAtWork } from '../../service/bridge';
import { Generation } from './generation';
import { isIn, KEY_DEPTH, noteAsk } from './jest';
import { pruneRegisterCache } from './register';

const PREFIX = 'wildcard-generation-';
const JEST = /[\\/]babel-jest[\\/]/;
const REGISTER = /@babel[\\/]register[\\/]/;
/** Only our own calls and `JSON.stringify` lie between the host and this module. */
const NEAR = 5;

let generation: Generation | undefined;
let lastKey: string | undefined;

/** Jest keeps a compiled file in memory until its time changes. Its workers last for one run, but its own process goes on. */
const isJestWorker = (): boolean => /[\\/]jest-worker[\\/]/.test(process.argv[1] ?? '');

export function readKey(): string | undefined {
  if (isAdapterAtWork()) return undefined;
  const callers = listCallers(KEY_DEPTH);
  const host = callers.slice(0, NEAR).find((site) => isIn(site, JEST) || isIn(site, REGISTER));
  // babel-loader 8 and 9 ask too. What we write for them depends on the file's text alone.
  if (!host) return ownBuild();

  const isJest = isIn(host, JEST);
  generation ??= new Generation(isJest && !isJestWorker());
  const key = PREFIX + generation.current();
  if (isJest) noteAsk(callers);
  else if (key !== lastKey) pruneRegisterCache(host.getFileName()!, PREFIX, key);
  lastKey = key;
  return key;
}

/** There is none until a host has asked for it. */
export const findGeneration = (): Generation | undefined => generation;
