// Members are imported by relative paths, which every host resolves. Two kinds of code keep the alias that was typed.
import path from 'node:path';
import type { FileContext } from '../../config';
import { type Disk, isRelative, withoutScriptExtension } from '../../fs';
import { isRecord, isString } from '../../guards';
import { derived } from '../../lazy';
import type { Base } from '../base/locate';
import { findModule } from '../base/modules';
import { conditionsOf, matchSubpath, targetOf } from '../base/packages';
import type { Match } from '../files/scan';

interface Site {
  readonly context: FileContext;
  readonly disk: Disk;
  /** The part of the typed path that comes before the pattern. */
  readonly prefix: string;
}

/**
 * The package.json of another package, if the alias is its name. tsconfig's `paths` may lead to that one's source,
 * but once the importer is compiled into a folder of its own, only the name reaches what the package has built.
 */
function findOtherPackage({ context, disk, prefix }: Site, base: Base): Readonly<Record<string, unknown>> | undefined {
  const { host, packageJson } = context;
  if (host.inPlace || host.platforms || host.isTool) return undefined;
  const file = disk.findUp(base.folder, ['package.json']);
  const manifest = file !== undefined && file !== packageJson ? disk.json(file) : undefined;
  return isString(manifest?.name) && `${prefix}/`.startsWith(`${manifest.name}/`) ? manifest : undefined;
}

/** `exports` decide whether a subpath has an extension: `"./*": "./dist/*.js"` wants none, and `"./dist/*"` wants one. */
function spellExported(
  specifier: string,
  { name, exports: map }: Record<string, unknown>,
  context: FileContext,
): string {
  if (!isRecord(map)) return specifier;
  const stem = withoutScriptExtension(specifier);
  const reachesFile = (spelling: string): boolean => {
    const match = matchSubpath(map, `.${spelling.slice(String(name).length)}`);
    const target = match && targetOf(map[match.key], conditionsOf(context));
    return target !== undefined && /\.\w+$/.test(target.replaceAll('*', match!.star));
  };
  return [stem, specifier, `${stem}.js`].find(reachesFile) ?? specifier;
}

/** Returns what starts a specifier with the alias that was typed, if that leads to the file without our own `alias` option. */
export function createWithTypedAlias(site: Site): (specifier: string, match: Match) => string {
  const { context, disk, prefix } = site;
  if (/^[./]|^$/.test(prefix)) return (specifier) => specifier;
  const otherPackageOf = derived((base: Base) => findOtherPackage(site, base));

  return (specifier, { base, entry }) => {
    if (!isRelative(base.specifier)) return specifier;
    const manifest = otherPackageOf(base);
    if (!manifest && !context.host.keepsAliases) return specifier;
    // A folder beside the importer is found by such a path here, and by no other tool.
    if (path.resolve(context.importer, '..', prefix) === base.folder) return specifier;
    const aliased = prefix + specifier.slice(base.specifier.length);
    const others = { ...context, settings: { ...context.settings, alias: undefined } };
    const typed = [aliased, withoutScriptExtension(aliased)].find((it) => findModule(it, others, disk) === entry.real);
    if (typed === undefined) return specifier;
    return manifest ? spellExported(typed, manifest, context) : typed;
  };
}
