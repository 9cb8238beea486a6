import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { attempt } from '../errors';
import { readConfig, type Settings, type WildcardOptions } from '../options';
import { resolveWildcard, type Wildcard } from '../resolve';
import { Disk } from '../disk';
import { hasPattern, splitSpecifier, splitTyped } from '../resolve/glob/specifier';
import { projectFrom } from '../survey';
import { loadOptions } from '../project/load';
import { toolOptions } from '../project/search';
import { warn } from '../warnings';

interface Context {
  readonly containingUrl: URL | null;
  readonly fromImport: boolean;
}

interface PatternImporter {
  canonicalize(url: string, context: Context): URL | null;
  load(url: URL): { contents: string; syntax: 'scss' } | null;
}

interface FileImporter {
  findFileUrl(url: string): URL | null;
}

const SCHEME = 'wildcard:';
const MEMBER = 'wildcard-file:';

/** To Sass, `a` and the partial `_a` are one name. */
function withPartials(specifier: string): string {
  const { path: typed, query } = splitSpecifier(specifier);
  const segments = splitTyped(typed);
  const last = segments.pop()!;
  const named = /^(\*|$)/.test(last)
    ? last
    : last.startsWith('!(')
      ? last.replace(/^!\(([^()]*)\)/, '!(?(_)@($1))')
      : `?(_)${last}`;
  return [...segments, named].join('/') + (query && `?${query}`);
}

function find(specifier: string, importer: string, overrides: Settings): Wildcard | undefined {
  const options = toolOptions(importer, undefined, 'sass');
  const found = projectFrom({ options }, loadOptions({ options }));
  // The Babel config's rules for scripts don't suit stylesheets, but its aliases do.
  const { alias, maxFiles, quiet } = found.settings;
  const inherited = Object.entries({ alias, maxFiles, quiet }).filter(([, value]) => value !== undefined);
  const exclude = ['*.import', ...(overrides.exclude ?? [])];
  const settings: Settings = { ...Object.fromEntries(inherited), exts: ['scss', 'sass', 'css'], ...overrides, exclude };
  const resolve = (typed: string): Wildcard | undefined =>
    resolveWildcard({ specifier: withPartials(typed), form: 'import' }, { ...found, settings }, new Disk());
  // Sass drops a leading `./`, and looks beside the stylesheet first.
  const wildcard =
    (/^[./]/.test(specifier) ? undefined : attempt(() => resolve(`./${specifier}`))) ?? resolve(specifier);
  if (wildcard?.warning && !settings.quiet) warn(`${importer}: ${wildcard.warning}`);
  return wildcard;
}

/** Lets `@use`, `@forward` and `@import` take a pattern. Pass the result as Sass's `importers`. */
export function wildcardImporters(options?: WildcardOptions): [PatternImporter, FileImporter] {
  const overrides = readConfig(options);
  const patterns: PatternImporter = {
    // The URL holds the whole stylesheet, so nothing is kept between the two calls, or between builds.
    canonicalize(url, { containingUrl, fromImport }) {
      const specifier = url.replace(/(%[\dA-F]{2})+/gi, (run) =>
        Buffer.from(run.replaceAll('%', ''), 'hex').toString(),
      );
      if (containingUrl?.protocol !== 'file:' || !hasPattern(splitSpecifier(specifier).path)) return null;
      const importer = fileURLToPath(containingUrl);
      const files = find(specifier, importer, overrides)?.files();
      const urls = files?.map(
        (file) => MEMBER + encodeURIComponent(path.resolve(importer, '..', file)).replaceAll('.', '%2E'),
      );
      const rules = urls?.map((file) => `@${fromImport ? 'import' : 'forward'} "${file}";`);
      return rules ? new URL(SCHEME + Buffer.from(rules.join('\n')).toString('base64url')) : null;
    },
    load: (url) =>
      url.protocol === SCHEME ? { contents: Buffer.from(url.pathname, 'base64url').toString(), syntax: 'scss' } : null,
  };
  const files: FileImporter = {
    findFileUrl: (url) => (url.startsWith(MEMBER) ? pathToFileURL(decodeURIComponent(url.slice(MEMBER.length))) : null),
  };
  return [patterns, files];
}
