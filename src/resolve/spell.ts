// How a generated specifier names a file, so that the host resolves it to that very file.
import path from 'node:path';
import { WildcardError } from '../errors';
import type { Options } from '../options';
import type { Disk, Entry } from './disk';
import { isRelative, splitName } from './paths';
import type { Located } from './project';
import type { Match } from './scan';

/** The syntax that will load the file. */
export type Loader = 'import' | 'require' | 'import()';

const STRIPPABLE = /^([jt]sx?|es6?)$/;

export function isNativeModule({ importer }: Located, disk: Disk): boolean {
  if (/\.[cm][jt]s$/.test(importer)) return /\.m[jt]s$/.test(importer);
  const manifest = disk.findUp(path.dirname(importer), ['package.json']);
  return manifest !== undefined && disk.json(manifest).type === 'module';
}

export function compiledExtension(ext: string, renamesAll = false): string {
  if (STRIPPABLE.test(ext)) return 'js';
  return !/^[cm][jt]s$/.test(ext) ? ext : renamesAll ? 'js' : `${ext[0]}js`;
}

const namesakes = new WeakMap<readonly Entry[], Map<string, number>>();

/** Whether a specifier without the extension could reach a sibling instead, as it could where case is ignored. */
function sharesName(stem: string, siblings: readonly Entry[]): boolean {
  let counts = namesakes.get(siblings);
  if (!counts) {
    namesakes.set(siblings, (counts = new Map()));
    for (const { name, kind } of siblings) {
      const whole = name.toLowerCase();
      const bare = kind === 'folder' ? whole : splitName(whole).stem;
      counts.set(whole, (counts.get(whole) ?? 0) + 1);
      if (bare !== whole) counts.set(bare, (counts.get(bare) ?? 0) + 1);
    }
  }
  return (counts.get(stem.toLowerCase()) ?? 0) > 1 || /^(\.\.?|\*+)$/.test(stem);
}

/** Gives the specifier of a file below a base. */
export type Speller = (baseSpecifier: string, file: Omit<Match, 'levels' | 'order'>) => string;

export function spellerFor(project: Located, options: Options, loader: Loader, disk: Disk): Speller {
  const { host, output } = project;
  const runsInNode = !host.inPlace && !host.platforms;
  const native = runsInNode && isNativeModule(project, disk);
  // Node's `import()` follows the rules of ES modules even in a CommonJS file.
  const nativeCall =
    runsInNode && loader === 'import()' && output.keepsDynamicImport && (output.commonJs || host.renamesAll);
  const isUrl = nativeCall || (native && loader !== 'require' && !output.commonJs);
  const auto = host.inPlace ? 'keep' : native || nativeCall ? 'js' : 'strip';
  const unspellable = isUrl ? /\\/ : host.unspellable;

  function extensionOf({ entry, siblings }: Pick<Match, 'entry' | 'siblings'>, isPackage: boolean): string | undefined {
    const { stem, ext } = splitName(entry.name);
    const style = options.importExt !== 'auto' ? options.importExt : isPackage ? 'keep' : auto;
    if (entry.byPlatform) return undefined;
    if (style === 'keep') return ext;
    const compiled = compiledExtension(ext, host.renamesAll);
    if (style === 'js') return compiled;
    if (STRIPPABLE.test(ext) && !sharesName(stem, siblings)) return undefined;
    if (options.importExt !== 'auto' || !runsInNode) return ext;
    return siblings.some((sibling) => sibling.name === `${stem}.${compiled}` && sibling.name !== entry.name)
      ? ext
      : compiled;
  }

  return (baseSpecifier, match) => {
    let specifier = `${baseSpecifier}/${match.relativePath}`;
    const { ext } = splitName(match.entry.name);
    const wanted = extensionOf(match, !isRelative(baseSpecifier));
    // A package's exported subpath has just one spelling.
    if (wanted !== ext && match.entry.real.endsWith(ext) && specifier.endsWith(`.${ext}`)) {
      specifier = specifier.slice(0, -ext.length - 1) + (wanted === undefined ? '' : `.${wanted}`);
    }
    const bad = unspellable?.exec(specifier)?.[0];
    if (bad !== undefined) {
      throw new WildcardError(
        `${host.name} has no way to import ${baseSpecifier}/${match.relativePath}, for the "${bad}" in its path. ` +
          'Rename it, or leave it out with "exclude".',
      );
    }
    // A URL parser drops tabs, line breaks and a closing space.
    return isUrl ? specifier.replace(/[#%?\t\n\r]| $/g, encodeURIComponent) : (host.escape?.(specifier) ?? specifier);
  };
}
