import path from 'node:path';
import { fileURLToPath, pathToFileURL, URL as NodeUrl } from 'node:url';
import { type HostContext, loadConfigSync } from '../../core/config';
import { ignoreUserError } from '../../core/errors';
import { hash, statKind } from '../../core/fs';
import { readConfig, type Settings, type WildcardOptions } from '../../core/options';
import { expectVersion, hasPattern, readVersion, Service, splitSpecifier, splitTyped } from '../../service';
import type { Wildcard } from '../../service';
import { sharedNames } from './names';
import { assertOneMeaning } from './old';
import { findFileUrl, MEMBER, underVite } from './vite';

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
function withPartials(specifier: string): string {
  const { path: typed, query } = splitSpecifier(specifier);
  const segments = splitTyped(typed);
  const last = segments.pop()!;
  const negated = last.replace(/^!\(([^()]*)\)/, '!(?(_)@($1))');
  const named = /^(\*|!\(|$)/.test(last) ? negated : `?(_)${last}`;
  return [...segments, named].join('/') + (query && `?${query}`);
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
): string[] | undefined {
  const own = { ...hostContext, overrides: overrides.alias && { alias: overrides.alias } };
  const { context } = loadConfigSync({ filename: importer, hostContext: own }, service.cache);
  // The config's rules for scripts don't suit stylesheets, but its aliases do.
  const { alias, maxFiles, quiet } = context.settings;
  const inherited = Object.entries({ alias, maxFiles, quiet }).filter(([, value]) => value !== undefined);
  const exclude = ['*.import', ...(overrides.exclude ?? [])];
  const settings: Settings = { ...Object.fromEntries(inherited), exts: ['scss', 'sass', 'css'], ...overrides, exclude };
  const resolve = (typed: string): Wildcard | undefined =>
    service.resolve(withPartials(typed), { ...context, settings });
  // Sass drops a leading `./`, and looks beside the stylesheet first.
  const beside = /^[./]/.test(specifier) ? undefined : ignoreUserError(() => resolve(`./${specifier}`));
  if (beside ?? specifier.startsWith('.')) assertOneMeaning(specifier, context);
  const wildcard = beside ?? resolve(specifier);
  const files = wildcard?.files().map((file) => path.resolve(importer, '..', file));
  return /\.css$/.test(splitSpecifier(specifier).path) ? files : files?.filter((file) => !isCompiled(file));
}

/** Lets `@use`, `@forward` and `@import` take a pattern. Pass the result as Sass's `importers`. */
export function wildcardImporters({ loadPaths = [], ...options }: SassOptions = {}): [PatternImporter, FileImporter] {
  const overrides = readConfig(options);
  expectVersion('Sass', readVersion('sass-embedded', process.cwd()) ?? readVersion('sass', process.cwd()), '1.69');
  const service = new Service();
  const sheets = new Map<string, string>();

  function canonicalize(url: string, { containingUrl, fromImport }: CanonicalizeContext): URL | null {
    const specifier = url.replace(/(%[\dA-F]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
    if (containingUrl?.protocol !== 'file:' || !hasPattern(splitSpecifier(specifier).path)) return null;
    const vite = underVite.get(canonicalize);
    const folders = [...loadPaths, ...(vite?.modules ?? []), ...(process.env.SASS_PATH?.split(path.delimiter) ?? [])];
    const hostContext = { ...vite, host: 'sass', modules: folders.map((folder) => path.resolve(folder)) };
    const files = find(specifier, fileURLToPath(containingUrl), hostContext, overrides, service);
    if (!files) return null;
    const hidden = fromImport ? [] : sharedNames(files);
    const rules = files.map((file, at) => {
      const member = vite ? pathToFileURL(file).href : MEMBER + encodeURIComponent(file).replaceAll('.', '%2E');
      return `@${fromImport ? 'import' : 'forward'} "${member}"${hidden[at]?.length ? ` hide ${hidden[at].join(', ')}` : ''};`;
    });
    // Sass shows this URL in its errors, and takes it for the stylesheet's identity.
    const canonical = new NodeUrl(
      `${SCHEME}${hash(rules.join('\n'), 12)}/${specifier.replace(/[^\w*./-]/g, '_').replace(/^[./]+/, '')}`,
    );
    sheets.set(canonical.href, rules.join('\n'));
    return canonical;
  }

  return [
    { canonicalize, load: ({ href }) => (sheets.has(href) ? { contents: sheets.get(href)!, syntax: 'scss' } : null) },
    { findFileUrl },
  ];
}
