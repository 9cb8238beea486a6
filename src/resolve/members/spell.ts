// How a generated specifier names a file, so that the host resolves it to that very file.
import path from 'node:path';
import { WildcardError } from '../../errors';
import type { Options } from '../../options';
import type { Disk, Entry } from '../../disk';
import { isRelative, splitName } from '../../disk/paths';
import type { Located } from '../../project/project';
import type { Match } from '../files/scan';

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

/** In lower case, the names that two of these entries answer to, with or without their extension. */
function sharedNames(entries: readonly Entry[]): Set<string> {
  const [bare, shared] = [new Set<string>(), new Set<string>()];
  for (const { name, kind } of entries) {
    const stem = (kind === 'folder' ? name : splitName(name).stem).toLowerCase();
    if (bare.size === bare.add(stem).size) shared.add(stem);
  }
  // `./a.css` would not reach a.css.js, beside a.css.
  for (const { name, kind } of entries) {
    const whole = name.toLowerCase();
    if (kind !== 'folder' && whole.includes('.', 1) && bare.has(whole)) shared.add(whole);
  }
  return shared;
}

const namesakes = new WeakMap<readonly Entry[], Set<string>>();

/** Whether a specifier without the extension could reach a sibling instead, as it could where case is ignored. */
function sharesName(stem: string, siblings: readonly Entry[]): boolean {
  let shared = namesakes.get(siblings);
  if (!shared) namesakes.set(siblings, (shared = sharedNames(siblings)));
  return (shared.size > 0 && shared.has(stem.toLowerCase())) || /^(\.\.?|\*+)$/.test(stem);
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
    let below = match.relativePath;
    const { ext } = splitName(match.entry.name);
    const wanted = extensionOf(match, !isRelative(baseSpecifier));
    // A package's exported subpath has just one spelling.
    if (wanted !== ext && match.entry.real.endsWith(ext) && below.endsWith(`.${ext}`)) {
      below = below.slice(0, -ext.length - 1) + (wanted === undefined ? '' : `.${wanted}`);
    }
    const specifier = `${baseSpecifier}/${below}`;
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
