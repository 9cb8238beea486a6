// From a match to the module that loads it. Only the files that are wanted are spelt or checked.
import path from 'node:path';
import type { FileContext } from '../../config';
import { WildcardError } from '../../errors';
import { Disk, relativePath, splitName } from '../../fs';
import type { Options } from '../../options';
import type { Base } from '../base/locate';
import type { Override } from '../base/overrides';
import type { Match } from '../files/scan';
import type { ImportedExport } from './choose-export';
import { createToSpecifier, isNativeModule, type Loader, needsAttribute, type ToSpecifier } from './specifier';
import { createWithTypedAlias } from './typed-alias';
import type { Module } from './values';

/** The syntax that holds a wildcard. */
export type Form = Loader | 'export';

/** One wildcard, in its importer. */
export interface ImportSite {
  readonly context: FileContext;
  readonly options: Options;
  readonly form: Form;
  /** The part of the query that is the host's. */
  readonly query: string;
  readonly disk: Disk;
  /** The part of the typed path that comes before the pattern. */
  readonly prefix: string;
  overrideOf(base: Base, below: string): Override | undefined;
}

export function hasRequire(context: FileContext, disk: Disk): boolean {
  return context.host.hasRequire ?? (context.output.commonJs || !isNativeModule(context, disk));
}

function assertRequire(context: FileContext, disk: Disk): void {
  if (hasRequire(context, disk)) return;
  const where = context.host.hasRequire === false ? `code built by ${context.host.name}` : 'a native ES module';
  throw new WildcardError(`load=lazy needs require(), which ${where} doesn't have. Use load=async.`);
}

/** Gives each match's real file, as a path from the importer's folder. */
export function pathsFrom({ importer }: Pick<FileContext, 'importer'>): (match: Match) => string {
  const here = path.dirname(importer);
  const prefixes = new Map<Base, string>();
  return ({ base, relativePath: below, entry }) => {
    if (!(base.tree instanceof Disk)) return relativePath(here, entry.real);
    if (!prefixes.has(base)) prefixes.set(base, relativePath(here, base.folder));
    const actual = entry.variants?.[0]?.spelling;
    return `${prefixes.get(base)}/${actual === undefined ? below : below.slice(0, -entry.spelling.length) + actual}`;
  };
}

export type ModuleOf = (match: Match, chosen: ImportedExport, load: Module['load']) => Module;

export function createModuleFactory(site: ImportSite): ModuleOf {
  const { context, options, form, query, disk, overrideOf } = site;
  const pathOf = pathsFrom(context);
  const withTypedAlias = createWithTypedAlias(site);
  const byLoader: Partial<Record<Loader, ToSpecifier>> = {};
  let mayRequire = false;

  function specifierOf(match: Match, toSpecifier: ToSpecifier): string {
    const override = overrideOf(match.base, match.relativePath);
    if (!override) return withTypedAlias(toSpecifier(match.base.specifier, match), match);
    if ('specifier' in override) return override.specifier;
    const folder = path.dirname(override.file);
    const siblings = disk.peek(folder);
    const entry = siblings.find((sibling) => sibling.real === override.file) ?? match.entry;
    return toSpecifier(relativePath(path.dirname(context.importer), folder), {
      relativePath: entry.spelling,
      entry,
      siblings,
    });
  }

  return (match, chosen, load) => {
    if (load === 'lazy' && !mayRequire) assertRequire(context, disk);
    mayRequire ||= load === 'lazy';
    const loader = load === 'lazy' ? 'require' : load === 'async' ? 'import()' : form === 'export' ? 'import' : form;
    const specifier = specifierOf(match, (byLoader[loader] ??= createToSpecifier(context, options, loader, disk)));
    const isJson = !query && splitName(match.entry.name).ext === 'json' && needsAttribute(context, loader, disk);
    return {
      kind: 'module',
      specifier: specifier + (query && `?${query}`),
      path: pathOf(match),
      order: match.order,
      load,
      below: match.relativePath,
      isJson: isJson || undefined,
      ...chosen,
    };
  };
}
