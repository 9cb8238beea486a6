import path from 'node:path';
import { fileURLToPath, pathToFileURL, URL as NodeUrl } from 'node:url';
import { type HostContext, loadConfigSync } from '../../core/config';
import { ignoreUserError, messageOf } from '../../core/errors';
import { Disk, flattenDependencies, hash, statKind } from '../../core/fs';
import { isString } from '../../core/guards';
import { readConfig, type Settings, type WildcardOptions } from '../../core/options';
import {
  checkPattern,
  expectVersion,
  hasPattern,
  readVersion,
  Service,
  splitSpecifier,
  splitTyped,
} from '../../service';
import type { ImporterState, Wildcard } from '../../service';
import { findFileUrl, importerFactories, MEMBER, type SassHost } from './host';
import { assertOneMeaning } from './old';
import { forwardAll } from './sheet';
import { assertCannotGoStale } from './stale';

interface SassOptions extends WildcardOptions {
  /** Sass's own `loadPaths`, which it doesn't tell its importers. */
  readonly loadPaths?: readonly string[];
}

interface CanonicalizeContext {
  readonly containingUrl: URL | null;
  readonly fromImport: boolean;
}

interface PatternImporter {
  canonicalize(url: string, context: CanonicalizeContext): URL | null;
  load(url: URL): { contents: string; syntax: 'scss' } | null;
}

interface FileImporter {
  findFileUrl(url: string): URL | null;
}

const SCHEME = 'wildcard:';

/** To Sass, `a` and the partial `_a` are one name. */
function orPartial(glob: string): string {
  const segments = splitTyped(glob);
  const last = segments.pop()!;
  const negated = last.replace(/^!\(([^()]*)\)/, '!(?(_)@($1))');
  const named = /^(\*|!\(|$)/.test(last) ? negated : `?(_)${last}`;
  return [...segments, named].join('/');
}

/** Each `exclude` stays as it was typed too, for an error to quote. */
function withPartials(specifier: string): string {
  const { path: typed, query } = splitSpecifier(specifier);
  const widened = query.replace(
    /(?<=^|&)exclude=(?!!)([^&]+)/g,
    (own, glob: string) => `${own}&exclude=${orPartial(glob)}`,
  );
  return orPartial(typed) + (widened && `?${widened}`);
}

/** a.css is only what a.scss beside it was compiled to. */
function isCompiled(file: string): boolean {
  const { dir, name, ext } = path.parse(file);
  const sources = ['scss', 'sass'].flatMap((syntax) => [`${name}.${syntax}`, `_${name}.${syntax}`]);
  return ext === '.css' && sources.some((source) => statKind(path.join(dir, source)) === 'file');
}

function find(
  specifier: string,
  importer: string,
  hostContext: HostContext,
  overrides: Settings,
  service: Service,
  disk: Disk,
): string[] | undefined {
  const own = { ...hostContext, overrides: overrides.alias && { alias: overrides.alias } };
  const { context } = loadConfigSync({ filename: importer, hostContext: own }, service.cache);
  // The config's rules for scripts don't suit stylesheets, but its aliases do.
  const { alias, maxFiles, includeIgnored } = context.settings;
  const inherited = Object.entries({ alias, maxFiles, includeIgnored }).filter(([, value]) => value !== undefined);
  const exclude = ['*.import', ...(overrides.exclude ?? []).map((it) => (isString(it) ? orPartial(it) : it))];
  const settings: Settings = { ...Object.fromEntries(inherited), exts: ['scss', 'sass', 'css'], ...overrides, exclude };
  const resolve = (typed: string): Wildcard | undefined =>
    service.resolve(withPartials(typed), { ...context, settings }, disk);
  // Sass drops a leading `./`, and looks beside the stylesheet first.
  const beside = /^[./]/.test(specifier) ? undefined : ignoreUserError(() => resolve(`./${specifier}`));
  if (beside ?? specifier.startsWith('.')) assertOneMeaning(specifier, context);
  const wildcard = beside ?? resolve(specifier);
  if (!wildcard) return undefined;
  const toAbsolute = (file: string): string => path.resolve(importer, '..', file);
  const namesCss = splitSpecifier(specifier).path.endsWith('.css');
  const files = wildcard.files().filter((file) => namesCss || !isCompiled(toAbsolute(file)));
  checkPattern(wildcard, specifier, files);
  return files.map(toAbsolute);
}

interface Search extends ImporterState {
  readonly files?: readonly string[];
  readonly error?: unknown;
}

function search(
  specifier: string,
  importer: string,
  hostContext: HostContext,
  overrides: Settings,
  service: Service,
): Search {
  const disk = new Disk(service.cache);
  try {
    const files = find(specifier, importer, hostContext, overrides, service, disk);
    return { files, digest: JSON.stringify(files ?? null), dependencies: flattenDependencies(disk.dependencies) };
  } catch (error) {
    return { error, digest: messageOf(error), dependencies: flattenDependencies(disk.dependencies) };
  }
}

function createImporter(
  loadPaths: readonly string[],
  overrides: Settings,
  service: Service,
  host?: SassHost,
): PatternImporter {
  const sheets = new Map<string, string>();
  const urlOf = (file: string): string =>
    host?.loadsFiles ? pathToFileURL(file).href : MEMBER + encodeURIComponent(file).replaceAll('.', '%2E');

  function canonicalize(url: string, { containingUrl, fromImport }: CanonicalizeContext): URL | null {
    const specifier = url.replace(/(%[\dA-F]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
    if (containingUrl?.protocol !== 'file:' || !hasPattern(splitSpecifier(specifier).path)) return null;
    const importer = fileURLToPath(containingUrl);
    const folders = [
      ...loadPaths,
      ...(host?.settings?.modules ?? []),
      ...(process.env.SASS_PATH?.split(path.delimiter) ?? []),
    ];
    const hostContext = { ...host?.settings, host: 'sass', modules: folders.map((folder) => path.resolve(folder)) };
    const { files, error, ...state } = search(specifier, importer, hostContext, overrides, service);
    const reanalyze = (): Search => search(specifier, importer, hostContext, overrides, service);
    host?.follow({ ...state, importer, specifier, reanalyze });
    if (error) throw error;
    if (!files) return null;
    if (!host && !overrides.allowStale) assertCannotGoStale(specifier);
    const sheet = fromImport
      ? files.map((file) => `@import "${urlOf(file)}";`).join('\n')
      : forwardAll(files, urlOf, specifier, importer);
    // Sass shows this URL in its errors, and takes it for the stylesheet's identity.
    const canonical = new NodeUrl(
      `${SCHEME}${hash(sheet, 12)}/${specifier.replace(/[^\w*./-]/g, '_').replace(/^[./]+/, '')}`,
    );
    sheets.set(canonical.href, sheet);
    return canonical;
  }

  importerFactories.set(canonicalize, (other) => createImporter(loadPaths, overrides, service, other));
  return {
    canonicalize,
    load: ({ href }) => (sheets.has(href) ? { contents: sheets.get(href)!, syntax: 'scss' } : null),
  };
}

/** Lets `@use`, `@forward` and `@import` take a pattern. Pass the result as Sass's `importers`. */
export function wildcardImporters({ loadPaths = [], ...options }: SassOptions = {}): [PatternImporter, FileImporter] {
  const overrides = readConfig(options);
  expectVersion('Sass', readVersion('sass-embedded', process.cwd()) ?? readVersion('sass', process.cwd()), '1.69');
  return [createImporter(loadPaths, overrides, new Service()), { findFileUrl }];
}
