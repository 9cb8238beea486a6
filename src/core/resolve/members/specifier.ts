// How a generated specifier names a file, so that the host resolves it to that very file.
import path from 'node:path';
import type { FileContext, Host } from '../../config';
import { WildcardError } from '../../errors';
import { byName, type Disk, type Entry, isRelative, splitName } from '../../fs';
import { derived } from '../../lazy';
import { MODULE_EXTENSIONS, type Options } from '../../options';
import type { Match } from '../files/scan';

/** The syntax that will load the file. */
export type Loader = 'import' | 'require' | 'import()';

const STRIPPABLE = /^([jt]sx?|es6?)$/;

export function isNativeModule(
  { importer, hostSettings }: Pick<FileContext, 'importer' | 'hostSettings'>,
  disk: Disk,
): boolean {
  if (hostSettings.isModule !== undefined) return hostSettings.isModule;
  if (/\.[cm][jt]s$/.test(importer)) return /\.m[jt]s$/.test(importer);
  const manifest = disk.findUp(path.dirname(importer), ['package.json']);
  return manifest !== undefined && disk.json(manifest).type === 'module';
}

export function compiledExtension(ext: string, renamesAll = false): string {
  if (STRIPPABLE.test(ext)) return 'js';
  return !/^[cm][jt]s$/.test(ext) ? ext : renamesAll ? 'js' : `${ext[0]}js`;
}

/** In lower case, the names that two of these entries answer to, with or without their extension. */
const sharedNames = derived((entries: readonly Entry[]): Set<string> => {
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
});

/** The files that an import with no extension may lead to, and any that one of those is named after in full. */
const modulesAmong = derived((entries: readonly Entry[]): Entry[] => {
  const files = entries.filter(({ kind }) => kind !== 'folder');
  const modules = new Set(files.filter(({ name }) => MODULE_EXTENSIONS.includes(splitName(name).ext)));
  const stems = new Set([...modules].map(({ name }) => splitName(name).stem));
  return files.filter((file) => modules.has(file) || stems.has(file.name));
});

/** Whether a specifier without the extension could reach a sibling instead, as it could where case is ignored. */
function sharesName(stem: string, siblings: readonly Entry[]): boolean {
  const shared = sharedNames(siblings);
  return (shared.size > 0 && shared.has(stem.toLowerCase())) || /^(\.\.?|\*+)$/.test(stem);
}

/** Gives the specifier of a file below a base. */
export type ToSpecifier = (baseSpecifier: string, file: Pick<Match, 'relativePath' | 'entry' | 'siblings'>) => string;

/** Whether Node itself will read this loader's specifiers, as URLs, and whether the importer is a native module. */
function readingOf(
  context: FileContext,
  loader: Loader,
  disk: Disk,
): { runsInNode: boolean; native: boolean; isUrl: boolean } {
  const { host, output } = context;
  const runsInNode = host.isNode ?? (!host.inPlace && !host.platforms);
  const native = runsInNode && isNativeModule(context, disk);
  // Node's `import()` follows the rules of ES modules even in a CommonJS file.
  const nativeCall =
    runsInNode &&
    loader === 'import()' &&
    output.keepsDynamicImport &&
    (output.commonJs || host.renamesAll || host.isNode);
  const isUrl = nativeCall === true || (native && loader !== 'require' && !output.commonJs);
  return { runsInNode, native, isUrl };
}

/** Whether a JSON file loads only `with { type: 'json' }`. */
export function needsAttribute(context: FileContext, loader: Loader, disk: Disk): boolean {
  return readingOf(context, loader, disk).isUrl;
}

/** The one file that a family of variants comes to, where the host can't be left to pick it. */
function variantFor({ entry, siblings }: Parameters<ToSpecifier>[1], { picksScale }: Host): string | undefined {
  const { stem, ext } = splitName(entry.name);
  const chosen = entry.variants?.[0]?.spelling;
  // Metro would try home.json before home.ios.tsx, and home.js before home.ios.json.
  const rivals = ext === 'json' ? ['js', 'jsx'] : ['json'];
  if (entry.byPlatform) return rivals.some((rival) => byName(siblings).has(`${stem}.${rival}`)) ? chosen : undefined;
  if (picksScale) return entry.specific;
  return chosen === entry.spelling ? undefined : chosen;
}

export function createToSpecifier(context: FileContext, options: Options, loader: Loader, disk: Disk): ToSpecifier {
  const { host } = context;
  const { runsInNode, native, isUrl } = readingOf(context, loader, disk);
  const mayBeModule = runsInNode && loader !== 'require' && !context.output.commonJs;
  const copied = (): Options['importExt'] =>
    native || isUrl ? 'js' : (mayBeModule && context.neighbourExt?.()) || 'strip';
  const auto = host.importExt ?? (host.inPlace ? 'keep' : copied());
  const unspellable = isUrl ? /\\/ : host.unspellable;

  function extensionOf({ entry, siblings }: Pick<Match, 'entry' | 'siblings'>, isPackage: boolean): string | undefined {
    const { stem, ext } = splitName(entry.name);
    const style = options.importExt !== 'auto' ? options.importExt : isPackage ? 'keep' : auto;
    if (entry.byPlatform) return undefined;
    if (style === 'keep') return ext;
    const compiled = host.keptAsJsx?.includes(ext) ? 'jsx' : compiledExtension(ext, host.renamesAll);
    if (style === 'js') return compiled;
    // A person's import has no extension beside a stylesheet or a folder of its name, since the script is tried first.
    const rivals = host.keepsAliases ? modulesAmong(siblings) : siblings;
    if (STRIPPABLE.test(ext) && !sharesName(stem, rivals)) return undefined;
    if (options.importExt !== 'auto') return ext;
    // TypeScript takes a.js for a.ts, and refuses a.ts. Nothing takes a.js for a.jsx unless it was compiled to that.
    if (host.keepsAliases ? !/tsx?$/.test(ext) : !runsInNode) return ext;
    return siblings.some((sibling) => sibling.name === `${stem}.${compiled}` && sibling.name !== entry.name)
      ? ext
      : compiled;
  }

  return (baseSpecifier, match) => {
    let below = match.relativePath;
    const { ext } = splitName(match.entry.name);
    const wanted = extensionOf(match, !isRelative(baseSpecifier));
    const variant = match.entry.variants && variantFor(match, host);
    // A package's exported subpath has just one spelling.
    const isFile = host.readsDeclarations ?? match.entry.real.endsWith(ext);
    if (variant) below = below.slice(0, -match.entry.spelling.length) + variant;
    else if (wanted !== ext && isFile && below.endsWith(`.${ext}`)) {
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
