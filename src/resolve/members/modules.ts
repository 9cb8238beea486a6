// From a match to the module that loads it. Only the files that are wanted are spelt or checked.
import path from 'node:path';
import { Disk } from '../../disk';
import { relativePath, splitName } from '../../disk/paths';
import { WildcardError } from '../../errors';
import type { Options } from '../../options';
import type { Located } from '../../project/project';
import type { Base } from '../base/locate';
import type { Override } from '../base/overrides';
import type { Match } from '../files/scan';
import { isNativeModule, type Loader, needsAttribute, type Speller, spellerFor } from './spell';
import type { Take } from './take';
import type { Module } from './values';

/** The syntax that holds a wildcard. */
export type Form = Loader | 'export';

export interface Setting {
  readonly project: Located;
  readonly options: Options;
  readonly form: Form;
  /** The part of the query that is the host's. */
  readonly query: string;
  readonly disk: Disk;
  overrideOf(base: Base, below: string): Override | undefined;
}

export function hasRequire(project: Located, disk: Disk): boolean {
  return project.host.hasRequire ?? (project.output.commonJs || !isNativeModule(project, disk));
}

function assertRequire(project: Located, disk: Disk): void {
  if (hasRequire(project, disk)) return;
  const where = project.host.hasRequire === false ? `code built by ${project.host.name}` : 'a native ES module';
  throw new WildcardError(`load=lazy needs require(), which ${where} doesn't have. Use load=async.`);
}

/** Gives each match's real file, as a path from the importer's folder. */
export function pathsFrom({ importer }: Located): (match: Match) => string {
  const here = path.dirname(importer);
  const prefixes = new Map<Base, string>();
  return ({ base, relativePath: below, entry }) => {
    if (!(base.tree instanceof Disk)) return relativePath(here, entry.real);
    if (!prefixes.has(base)) prefixes.set(base, relativePath(here, base.folder));
    const actual = entry.variants?.[0]?.spelling;
    return `${prefixes.get(base)}/${actual === undefined ? below : below.slice(0, -entry.spelling.length) + actual}`;
  };
}

export type ModuleOf = (match: Match, take: Take, load: Module['load']) => Module;

export function modulesFor({ project, options, form, query, disk, overrideOf }: Setting): ModuleOf {
  const pathOf = pathsFrom(project);
  const spellers: Partial<Record<Loader, Speller>> = {};
  let mayRequire = false;

  function specifierOf(match: Match, speller: Speller): string {
    const override = overrideOf(match.base, match.relativePath);
    if (!override) return speller(match.base.specifier, match);
    if ('specifier' in override) return override.specifier;
    const folder = path.dirname(override.file);
    const siblings = disk.peek(folder);
    const entry = siblings.find((it) => it.real === override.file) ?? match.entry;
    return speller(relativePath(path.dirname(project.importer), folder), {
      relativePath: entry.spelling,
      entry,
      siblings,
    });
  }

  return (match, take, load) => {
    if (load === 'lazy' && !mayRequire) assertRequire(project, disk);
    mayRequire ||= load === 'lazy';
    const loader = load === 'lazy' ? 'require' : load === 'async' ? 'import()' : form === 'export' ? 'import' : form;
    const specifier = specifierOf(match, (spellers[loader] ??= spellerFor(project, options, loader, disk)));
    const isJson = !query && splitName(match.entry.name).ext === 'json' && needsAttribute(project, loader, disk);
    return {
      kind: 'module',
      specifier: specifier + (query && `?${query}`),
      path: pathOf(match),
      order: match.order,
      load,
      below: match.relativePath,
      isJson: isJson || undefined,
      ...take,
    };
  };
}
