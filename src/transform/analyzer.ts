// Analyzes a source that the prefilter couldn't dismiss: loads its config, parses it and resolves its wildcards.
import { Disk } from '../fs';
import { mergeDependencies } from '../fs/dependencies';

import { orNothing } from '../errors';
import { babelCore } from '../lazy';
import { type Config, loadConfig, loadConfigAsync, configWithoutBabel } from '../config';
import { findCachedContext } from '../config/cache';
import type { Alias, FileContext } from '../config/context';
import { locateBare } from '../resolve/base/bare';
import { isNativeModule } from '../resolve/members/specifier';
import { findWildcards } from '../parse';
import { type HostQueries, resolveWithHost } from './host-resolver';
import { parseScripts, type Script } from '../parse/scripts';
import { computeDigest, resolveImport } from './resolve-import';
import { emptyAnalysis, type Query, type AnalyzeInput, type Analysis } from './analysis';
import { isOrdinary, type Candidates } from './prefilter';

// Adapters reach these through this module, so that they load only with the first source that needs them.
export { createConfig } from '../config';
export { findCachedContext };
export { findAlias } from '../resolve/base/aliases';
export { pathsOf } from '../resolve/members/values';

/** Whether a source can be dismissed unparsed, now that its aliases are known. */
export function hasNoWildcardIn(context: FileContext, candidates: Candidates, disk: Disk): boolean {
  return isOrdinary(candidates, (typed) => !locateBare(typed, context, disk));
}

/** The imports that a source's text suggests, each on its own line. */
function outlineOf(source: string, { patterns, folders, offsets }: Candidates): string {
  const lines = source.split('\n').map(() => '');
  for (const specifier of new Set([...patterns, ...folders])) {
    lines[source.slice(0, offsets.get(specifier)).split('\n').length - 1] += `import ${JSON.stringify(specifier)};`;
  }
  return lines.join('\n');
}

function analyzeWithConfig(config: Config, input: AnalyzeInput, candidates: Candidates, disk: Disk): Analysis {
  const { source, isWholeFile = false, types } = input;
  const { dependencies } = disk;
  const plain = emptyAnalysis(disk, config.context.packageJson);
  if (!input.thorough && hasNoWildcardIn(config.context, candidates, disk)) return plain;

  const { babel = babelCore() } = input;
  const context = { ...config.context, writesTypes: types === 'written' };
  let scripts: Script[];
  let syntaxError: unknown;
  try {
    scripts = parseScripts(babel, source, config.options, isWholeFile);
  } catch (error) {
    // The host may have a parser that we lack, so what the text suggests is still worth watching.
    syntaxError = error;
    scripts = parseScripts(babel, outlineOf(source, candidates), config.options, false);
  }
  // With no host to say otherwise, JavaScript that has no import or export runs as CommonJS.
  const contextOfScript = ({ ast, isTypeScript }: Script): FileContext =>
    context.host.isTool &&
    !context.host.inPlace &&
    !isTypeScript &&
    ast.program.sourceType === 'script' &&
    !isNativeModule(context, disk)
      ? { ...context, output: { ...context.output, commonJs: true } }
      : context;
  const resolutions = scripts.flatMap((script) =>
    findWildcards(script, babel.types, context, types === 'seen').map((found) => ({
      ...resolveImport(found, contextOfScript(script), disk.fork()),
      script,
    })),
  );
  for (const it of resolutions) mergeDependencies(dependencies, it.dependencies);
  let digest: string | undefined;
  return {
    imports: resolutions.filter((it) => it.status !== 'ordinary'),
    scripts,
    dependencies,
    packageJson: plain.packageJson,
    get digest() {
      return (digest ??= computeDigest(resolutions));
    },
    syntaxError,
    config,
  };
}

/** Dismisses a source by a cached config, if that shows that it has no wildcard. */
function dismissByCachedConfig(input: AnalyzeInput, candidates: Candidates, disk: Disk): Analysis | undefined {
  const cached =
    input.thorough || input.config || !isOrdinary(candidates, () => true) ? undefined : findCachedContext(input);
  return cached && hasNoWildcardIn(cached, candidates, disk) ? emptyAnalysis(disk, cached.packageJson) : undefined;
}

/** Analyzes a source again, with the aliases that were learnt from the host's resolver. */
function withAliases(
  config: Config,
  input: AnalyzeInput,
  candidates: Candidates,
): (learnt: readonly Alias[]) => Analysis {
  const { hostSettings } = config.context;
  return (learnt) => {
    const context = {
      ...config.context,
      hostSettings: { ...hostSettings, aliases: [...learnt, ...(hostSettings.aliases ?? [])] },
    };
    return analyzeWithConfig({ ...config, context }, input, candidates, input.disk?.fork() ?? new Disk());
  };
}

function begin(config: Config, input: AnalyzeInput, candidates: Candidates, disk: Disk): HostQueries<Analysis> {
  return resolveWithHost(analyzeWithConfig(config, input, candidates, disk), withAliases(config, input, candidates));
}

/** Caches the resolver's answers. */
function memoizeQueries<Result>(resolve: (query: Query) => Result): (query: Query) => Result {
  const answers = new Map<string, Result>();
  return (query) => {
    const id = `${query.kind} ${query.specifier}`;
    if (!answers.has(id)) answers.set(id, resolve(query));
    return answers.get(id)!;
  };
}

/** A Babel config that fails to load matters only to a file that has a wildcard. */
function despite(failure: unknown, input: AnalyzeInput, candidates: Candidates, disk: Disk): Analysis {
  const found = orNothing(() => analyzeWithConfig(configWithoutBabel(input), input, candidates, disk));
  if (found?.imports.length !== 0 || input.thorough) throw failure;
  return found;
}

export function analyzeCandidates(input: AnalyzeInput, candidates: Candidates, disk: Disk): Analysis {
  const plain = dismissByCachedConfig(input, candidates, disk);
  if (plain) return plain;
  const { resolve } = input;

  let config: Config;
  try {
    config = input.config?.() ?? loadConfig(input);
  } catch (error) {
    return despite(error, input, candidates, disk);
  }
  if (!resolve) return analyzeWithConfig(config, input, candidates, disk);
  const cachedResolve = memoizeQueries((query) => orNothing(() => resolve(query)));
  const steps = begin(config, input, candidates, disk);
  let step = steps.next();
  while (!step.done) step = steps.next(step.value.map(cachedResolve));
  return step.value;
}

export async function analyzeCandidatesAsync(
  input: AnalyzeInput,
  candidates: Candidates,
  disk: Disk,
): Promise<Analysis> {
  const plain = dismissByCachedConfig(input, candidates, disk);
  if (plain) return plain;
  const { resolveAsync } = input;
  let config: Config;
  try {
    config = await loadConfigAsync(input);
  } catch (error) {
    return despite(error, input, candidates, disk);
  }
  if (!resolveAsync) return analyzeWithConfig(config, input, candidates, disk);
  const cachedResolve = memoizeQueries((query) => resolveAsync(query).catch(() => undefined));
  const steps = begin(config, input, candidates, disk);
  let step = steps.next();
  while (!step.done) step = steps.next(await Promise.all(step.value.map(cachedResolve)));
  return step.value;
}
