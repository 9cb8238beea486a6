// Analyzes a source that the prefilter couldn't dismiss: loads its config, parses it and resolves its wildcards.
import path from 'node:path';
import type { Cache } from '../core/cache';
import { configWithoutBabel, createConfig, findSharedContext, findSurroundings, loadConfig } from '../core/config';
import type { Alias, Config, FileContext } from '../core/config';
import { ignoreAnyError } from '../core/errors';
import { computeDigest, resolveImport } from '../core/resolution';
import { readExportSource } from '../core/exports/source';
import { type Disk, mergeDependencies } from '../core/fs';
import { babelCore } from '../core/lazy';
import { findWildcards } from '../core/parse';
import { parseScripts, type Script } from '../core/parse/scripts';
import { findNeighbourExt } from '../core/parse/neighbours';
import { locateBare } from '../core/resolve/base/bare';
import { isNativeModule } from '../core/resolve/members/specifier';
import type { Task } from '../core/task';
import { type Analysis, type AnalyzeInput, emptyAnalysis } from './analysis';
import { resolveWithHost } from './host-resolver';
import { type Candidates, isOrdinary } from './prefilter';

// The service reaches these through this module, so that they load only with the first source that needs them.
export { checkPattern } from '../core/check';
export { resolveWildcard } from '../core/resolve';
export { writeFacade, writeVirtualModule } from './virtual-module';
export { write } from './write';

/** The digest of what a file exports now. */
export const digestExports = (file: string, cache: Cache): string | undefined =>
  readExportSource(file, cache).digestExports(babelCore());

/** The analysis of a source that its aliases show to have no wildcard. */
function dismiss(context: FileContext, candidates: Candidates, disk: Disk): Analysis | undefined {
  const isPlain = isOrdinary(candidates, (typed) => !locateBare(typed, context, disk, candidates.hasNamespace));
  return isPlain ? emptyAnalysis(disk, context.packageJson) : undefined;
}

/** The imports that a source's text suggests, each on its own line. */
function guessImports(source: string, { patterns, folders, offsets }: Candidates): string {
  const lines = source.split('\n').map(() => '');
  for (const specifier of new Set([...patterns, ...folders])) {
    lines[source.slice(0, offsets.get(specifier)).split('\n').length - 1] += `import ${JSON.stringify(specifier)};`;
  }
  return lines.join('\n');
}

function analyzeWithConfig(config: Config, input: AnalyzeInput, candidates: Candidates, disk: Disk): Analysis {
  const { source, types } = input;
  const plain = input.thorough ? undefined : dismiss(config.context, candidates, disk);
  if (plain) return plain;

  const { dependencies, packageJson } = emptyAnalysis(disk, config.context.packageJson);
  const { babel = babelCore() } = input;
  const context = { ...config.context, writesTypes: types === 'written' };
  let scripts: Script[];
  let syntaxError: unknown;
  try {
    scripts = parseScripts(babel, source, config.options, input);
  } catch (error) {
    // The host may have a parser that we lack, so what the text suggests is still worth watching.
    syntaxError = error;
    scripts = parseScripts(babel, guessImports(source, candidates), config.options);
  }
  // With no host to say otherwise, JavaScript that has no import or export runs as CommonJS.
  const asCommonJs = { ...context, output: { ...context.output, commonJs: true } };
  const isCommonJs = ({ ast, isTypeScript }: Script): boolean =>
    !isTypeScript && ast.program.sourceType === 'script' && !isNativeModule(context, disk);
  const contextOfScript = (script: Script): FileContext => ({
    ...(context.host.isTool && !context.host.inPlace && isCommonJs(script) ? asCommonJs : context),
    neighbourExt: () => findNeighbourExt(script.ast.program, context.importer, disk.fork()),
  });
  const resolutions = scripts.flatMap((script) =>
    findWildcards(script, babel.types, context, types === 'seen').map((found) => {
      const syntax = input.selectsNothing ? { ...found.syntax, bindings: [] } : found.syntax;
      return { ...resolveImport({ ...found, syntax }, contextOfScript(script), disk.fork()), script };
    }),
  );
  for (const found of resolutions) mergeDependencies(dependencies, found.dependencies);
  let digest: string | undefined;
  return {
    imports: resolutions.filter((found) => found.status !== 'ordinary'),
    scripts,
    dependencies,
    packageJson,
    get digest() {
      return (digest ??= computeDigest(resolutions));
    },
    syntaxError,
    config,
  };
}

/** A context whose aliases serve this source, and that spares loading its own config. */
function* borrowContext(input: AnalyzeInput, cache: Cache): Task<FileContext | undefined> {
  const shared = findSharedContext(input, cache);
  if (shared || !input.isProjectScan) return shared;
  // A pass over a project would otherwise load the config for nearly every file, so it loads one for each folder.
  const surroundings = findSurroundings(path.dirname(input.filename), cache);
  surroundings.sample ??= (yield* loadConfig(input, cache)).context;
  return { ...surroundings.sample, importer: input.filename };
}

/** A Babel config that fails to load matters only to a file that has a wildcard. */
function analyzeWithoutConfig(failure: unknown, input: AnalyzeInput, candidates: Candidates, disk: Disk): Analysis {
  const found = ignoreAnyError(() => analyzeWithConfig(configWithoutBabel(input, disk.cache), input, candidates, disk));
  if (found?.imports.length !== 0 || input.thorough) throw failure;
  return found;
}

export function* analyzeCandidates(input: AnalyzeInput, candidates: Candidates, disk: Disk): Task<Analysis> {
  const { cache } = disk;
  const mayBePlain = !input.thorough && !input.findBabelOptions && isOrdinary(candidates, () => true);
  let config: Config;
  try {
    const borrowed = mayBePlain ? yield* borrowContext(input, cache) : undefined;
    const plain = borrowed && dismiss(borrowed, candidates, disk);
    if (plain) return plain;
    const options = input.findBabelOptions?.();
    config = options
      ? createConfig(input, { filename: input.filename }, options, cache)
      : yield* loadConfig(input, cache);
  } catch (error) {
    return analyzeWithoutConfig(error, input, candidates, disk);
  }
  const { context } = config;
  function analyzeWithAliases(learnt: readonly Alias[]): Analysis {
    const hostSettings = { ...context.hostSettings, aliases: [...learnt, ...(context.hostSettings.aliases ?? [])] };
    const learned = { ...config, context: { ...context, hostSettings } };
    // Even if no wildcard is left, `write` needs the config that shows why.
    return analyzeWithConfig(learned, { ...input, thorough: true }, candidates, disk.fork());
  }
  const found = analyzeWithConfig(config, input, candidates, disk);
  return input.resolve || input.resolveAsync ? yield* resolveWithHost(found, input, disk, analyzeWithAliases) : found;
}
