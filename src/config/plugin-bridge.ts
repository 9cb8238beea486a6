// How an adapter and the Babel plugin talk: through Babel's `caller`, or through this module where the host doesn't let
// us set that.
import type { TransformOptions } from '@babel/core';
import { quoted, WildcardError } from '../errors';
import { isRegExp, isString, listOf } from '../guards';
import type { Settings } from '../options';
import type { BabelContext, HostSettings } from './context';

/** The plugin's view of one file. */
export interface PluginVisit {
  readonly context: BabelContext;
  readonly options: TransformOptions;
  digest(): string;
}

const adapted = new Set<string>();
const listeners = new Map<string, { hear(visit: PluginVisit): void; hostSettings?: HostSettings }>();
const expanded = new Map<string, { settings: Settings; overrides: Settings }>();

/** A caller holds only primitives, so what an adapter tells travels as JSON. */
export function callerWith(hostSettings: HostSettings, caller: object = {}): NonNullable<TransformOptions['caller']> {
  return { name: 'babel-plugin-wildcard', ...caller, ...{ wildcard: JSON.stringify(hostSettings) } };
}

/** Tells the plugin that an adapter for this host is running in this process. */
export function markAdapted(name: string): void {
  adapted.add(name);
}

export const isAdapted = (name: string): boolean => adapted.has(name);

/**
 * Calls `hear` whenever the plugin compiles this file, and gives the plugin the host's settings. Call the result to
 * stop.
 */
export function listen(file: string, hear: (visit: PluginVisit) => void, hostSettings?: HostSettings): () => void {
  const listener = { hear, hostSettings };
  listeners.set(file, listener);
  return () => listeners.get(file) === listener && listeners.delete(file);
}

export function findHostSettings({ caller, filename }: TransformOptions): HostSettings | undefined {
  const { wildcard }: Record<string, unknown> = { ...caller };
  return isString(wildcard) ? JSON.parse(wildcard) : listeners.get(filename ?? '')?.hostSettings;
}

export function announce(visit: PluginVisit): void {
  listeners.get(visit.context.importer ?? '')?.hear(visit);
}

/** Notes the options with which an adapter has dealt with a file. */
export function markExpanded(file: string, settings: Settings, overrides: Settings = {}): void {
  expanded.set(file, { settings, overrides });
}

/** These options change no member. A dialect that the adapter didn't know of is left in the source for the plugin. */
const HARMLESS = ['quiet', 'maxFiles', 'dialects', 'viteRoot'];

const textOf = (value: unknown): string =>
  JSON.stringify(value, (_, it: unknown) => (typeof it === 'function' || isRegExp(it) ? String(it) : it));

/** Says whether an adapter got to the file first. It is an error if it did so without the plugin's own options. */
export function wasExpanded(file: string | undefined, own: Settings): boolean {
  const seen = file === undefined ? undefined : expanded.get(file);
  if (!seen || !expanded.delete(file!)) return false;
  const isUsed = ([name, value]: [string, unknown]): boolean =>
    name === 'exclude'
      ? listOf(value).every((it) => seen.settings.exclude?.some((other) => textOf(other) === textOf(it)))
      : HARMLESS.includes(name) ||
        name in seen.overrides ||
        textOf(value) === textOf(seen.settings[name as keyof Settings]);
  const lost = Object.entries(own)
    .filter((option) => !isUsed(option))
    .map(([name]) => name);
  if (lost.length === 0) return true;
  throw new WildcardError(
    `The adapter expanded this file's wildcards before Babel ran, and can't see the plugin's ${quoted(lost)} where it is set now. ` +
      'Give it to the adapter, or put it in a Babel config file or under "wildcard" in package.json.',
  );
}
