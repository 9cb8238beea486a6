// Babel creates the plugin, so no adapter can hand it anything. What can't travel in Babel's `caller` is kept here.
import type { TransformOptions } from '@babel/core';
import { Cache } from '../core/cache';
import type { BabelContext, HostSettings } from '../core/config';
import { WildcardError } from '../core/errors';
import { listOf } from '../core/guards';
import { quoted } from '../core/messages';
import { printOptions, type Settings } from '../core/options';

/** The plugin's view of one file. */
export interface PluginVisit {
  readonly context: BabelContext;
  readonly options: TransformOptions;
  digest(): string;
}

/** The plugin's cache. A service shares it where the host runs the plugin too, so that the two see the same files. */
export const pluginCache = new Cache();

const listeners = new Map<string, { hear(visit: PluginVisit): void; hostSettings?: HostSettings }>();
const expanded = new Map<string, { settings: Settings; overrides: Settings }>();

/**
 * Calls `hear` whenever the plugin compiles this file, and gives the plugin the host's settings. Call the result to
 * stop.
 */
export function listen(file: string, hear: (visit: PluginVisit) => void, hostSettings?: HostSettings): () => void {
  const listener = { hear, hostSettings };
  listeners.set(file, listener);
  return () => listeners.get(file) === listener && listeners.delete(file);
}

/** Whether an adapter is having this file compiled or keyed just now. A cache key doesn't tell us its file. */
export const isAdapterAtWork = (file?: string): boolean =>
  file === undefined ? listeners.size > 0 : listeners.has(file);

export const findHostSettings = (file: string): HostSettings | undefined => listeners.get(file)?.hostSettings;

export function announce(visit: PluginVisit): void {
  listeners.get(visit.context.importer ?? '')?.hear(visit);
}

/** Notes the options with which an adapter has dealt with a file. */
export function markExpanded(file: string, settings: Settings, overrides: Settings = {}): void {
  expanded.set(file, { settings, overrides });
}

/** These options change no member. A dialect that the adapter didn't know of is left in the source for the plugin. */
const HARMLESS = ['quiet', 'allowStale', 'maxFiles', 'dialects', 'viteRoot'];

/** Says whether an adapter got to the file first. It is an error if it did so without the plugin's own options. */
export function wasExpanded(file: string | undefined, own: Settings): boolean {
  const seen = file === undefined ? undefined : expanded.get(file);
  if (!seen || !expanded.delete(file!)) return false;
  const isUsed = ([name, value]: [string, unknown]): boolean =>
    name === 'exclude'
      ? listOf(value).every((exclusion) =>
          seen.settings.exclude?.some((other) => printOptions(other) === printOptions(exclusion)),
        )
      : HARMLESS.includes(name) ||
        name in seen.overrides ||
        printOptions(value) === printOptions(seen.settings[name as keyof Settings]);
  const lost = Object.entries(own)
    .filter((option) => !isUsed(option))
    .map(([name]) => name);
  if (lost.length === 0) return true;
  throw new WildcardError(
    `The adapter expanded this file's wildcards before Babel ran, and can't see the plugin's ${quoted(lost)} where it is set now. ` +
      'Give it to the adapter, or put it in a Babel config file or under "wildcard" in package.json.',
  );
}
