// What passes between an adapter and the plugin: in Babel's `caller`, or within a process where the host can't carry it.
import type { TransformOptions } from '@babel/core';
import { quoted, WildcardError } from '../errors';
import { isRegExp, isString, listOf } from '../guards';
import type { Settings } from '../options';
import type { Project, Told } from './project';

/** The plugin's view of one file. */
export interface Visit {
  readonly project: Project;
  readonly options: TransformOptions;
  digest(): string;
}

const adapted = new Set<string>();
const listeners = new Map<string, { hear(visit: Visit): void; told?: Told }>();
const expanded = new Map<string, { settings: Settings; overrides: Settings }>();

/** A caller holds only primitives, so what an adapter tells travels as JSON. */
export function callerWith(told: Told, caller: object = {}): NonNullable<TransformOptions['caller']> {
  return { name: 'babel-plugin-wildcard', ...caller, ...{ wildcard: JSON.stringify(told) } };
}

/** Tells the plugin that this host is looked after in this process. */
export function markAdapted(name: string): void {
  adapted.add(name);
}

export const isAdapted = (name: string): boolean => adapted.has(name);

/** Hears of the plugin's visits to a file, until the result is called, and tells it what Babel's `caller` can't. */
export function listen(file: string, hear: (visit: Visit) => void, told?: Told): () => void {
  const listener = { hear, told };
  listeners.set(file, listener);
  return () => listeners.get(file) === listener && listeners.delete(file);
}

export function toldAbout({ caller, filename }: TransformOptions): Told | undefined {
  const { wildcard }: Record<string, unknown> = { ...caller };
  return isString(wildcard) ? JSON.parse(wildcard) : listeners.get(filename ?? '')?.told;
}

export function announce(visit: Visit): void {
  listeners.get(visit.project.importer ?? '')?.hear(visit);
}

/** Notes the options with which an adapter has dealt with a file. */
export function markExpanded(file: string, settings: Settings, overrides: Settings = {}): void {
  expanded.set(file, { settings, overrides });
}

/** These change no member. A dialect that the adapter didn't know of is still there for the plugin. */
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
