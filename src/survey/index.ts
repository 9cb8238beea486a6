// The one question that every tool around the plugin asks: which wildcards does this source have, what do they read,
// and what is the digest of their matches?
import path from 'node:path';
import { Disk, type Reads } from '../disk';
import { isRelative, withSlashes } from '../disk/paths';
import { attempt } from '../errors';
import { babelCore } from '../lazy';
import { type Config, configOf, configOfAsync, type Place } from '../project/load';
import type { Alias, Located } from '../project/project';
import { isBareFolder, locateBare } from '../resolve/base/bare';
import { splitSpecifier } from '../resolve/glob/specifier';
import { isNativeModule } from '../resolve/members/spell';
import type { Value } from '../resolve/members/values';
import { findSites } from '../syntax';
import { parseScripts, type Script } from './parse';
import { digestOf, type Plan, plan } from './plan';
import { type Leads, sniff } from './sniff';

export type Finding = Exclude<Plan, { status: 'ordinary' }> & { readonly script: Script };

export interface Survey {
  readonly findings: readonly Finding[];
  readonly scripts: readonly Script[];
  readonly reads: Reads;
  /** Empty for a source with no wildcard. */
  readonly digest: string;
  /** The source doesn't parse, so the findings are only what its text suggests. */
  readonly syntaxError?: unknown;
  /** Absent where the source's text alone showed that it has no wildcard. */
  readonly config?: Config;
}

export interface Question extends Place {
  readonly source: string;
  /** The source is the file as it is saved, so a .vue file still has its template. */
  readonly isWholeFile?: boolean;
  /** Imports of types count too. With `written`, they ask for their members as any import does. */
  readonly types?: 'seen' | 'written';
  /** Parse it even if it has no wildcard, to learn of a syntax error. */
  readonly thorough?: boolean;
  /** Listings to share, for a pass over many sources. */
  readonly disk?: Disk;
  /** Finds the config some other way than by the search. */
  readonly config?: () => Config | undefined;
  /** Asks the host's own resolver for a folder that we found no way to. */
  readonly resolveFolder?: (prefix: string) => Promise<string | undefined>;
}

/** The survey of a source with no wildcard. */
export const plainSurvey = ({ reads }: Disk): Survey => ({ findings: [], scripts: [], reads, digest: '' });

/** The members that a finding has to give, for tools that list them. A wildcard that is in error may have none. */
export function offerOf({ wildcard }: Finding): Value | undefined {
  return attempt(() => wildcard?.select({ kind: 'offer' }));
}

function mergeReads(into: Reads, from: Reads): void {
  for (const kind of ['folders', 'files', 'probes'] as const) for (const item of from[kind]) into[kind].add(item);
}

/** Whether a source can be dismissed unparsed. Most need no project, and so no Babel config, for that. */
export function isPlain(
  { patterns, folders, obscure }: Leads,
  filename: string,
  disk: Disk,
  project?: Located,
): boolean {
  const isOrdinary = (typed: string): boolean =>
    project
      ? !locateBare(typed, project, disk)
      : isRelative(typed) && !isBareFolder(path.resolve(filename, '..', typed), filename, disk);
  return patterns.length === 0 && !obscure && folders.every((specifier) => isOrdinary(splitSpecifier(specifier).path));
}

/** The imports that a source's text suggests, each on its own line. */
function outlineOf(source: string, { patterns, folders, offsets }: Leads): string {
  const lines = source.split('\n').map(() => '');
  for (const specifier of new Set([...patterns, ...folders])) {
    lines[source.slice(0, offsets.get(specifier)).split('\n').length - 1] += `import ${JSON.stringify(specifier)};`;
  }
  return lines.join('\n');
}

function examine(question: Question, leads: Leads, config: Config, disk: Disk): Survey {
  const { source, filename, isWholeFile = false, types } = question;
  const { reads } = disk;
  if (config.project.home !== undefined) reads.files.add(config.project.home);
  if (!question.thorough && isPlain(leads, filename, disk, config.project)) return { ...plainSurvey(disk), config };

  const { babel = babelCore() } = question;
  const project = { ...config.project, writesTypes: types === 'written' };
  let scripts: Script[];
  let syntaxError: unknown;
  try {
    scripts = parseScripts(babel, source, config.options, isWholeFile);
  } catch (error) {
    // The host may have a parser that we lack, so what the text suggests is still worth watching.
    syntaxError = error;
    scripts = parseScripts(babel, outlineOf(source, leads), config.options, false);
  }
  // With no host to say otherwise, JavaScript that has no import or export runs as CommonJS.
  const projectFor = ({ ast, isTypeScript }: Script): Located =>
    project.host.isTool &&
    !project.host.inPlace &&
    !isTypeScript &&
    ast.program.sourceType === 'script' &&
    !isNativeModule(project, disk)
      ? { ...project, output: { ...project.output, commonJs: true } }
      : project;
  const plans = scripts.flatMap((script) =>
    findSites(script, babel.types, project, types === 'seen').map((found) => ({
      ...plan(found, projectFor(script), disk.fork()),
      script,
    })),
  );
  for (const it of plans) mergeReads(reads, it.reads);
  let digest: string | undefined;
  return {
    findings: plans.filter((it) => it.status !== 'ordinary'),
    scripts,
    reads,
    get digest() {
      return (digest ??= digestOf(plans));
    },
    syntaxError,
    config,
  };
}

/** The answer for a source that can be dismissed as it is, or else what finds it once the config is known. */
function begin(question: Question): Survey | ((config: Config) => Survey) {
  const [leads, disk] = [sniff(question.source), question.disk?.fork() ?? new Disk()];
  if (!question.thorough && isPlain(leads, question.filename, disk)) return plainSurvey(disk);
  return (config) => examine(question, leads, config, disk);
}

export function survey(question: Question): Survey {
  const next = begin(question);
  return typeof next === 'function' ? next(question.config?.() ?? configOf(question)) : next;
}

/** The same, for hosts that can wait: for a Babel config that is an ES module, or for their own resolver. */
export async function surveyAsync(question: Question): Promise<Survey> {
  const next = begin(question);
  if (typeof next !== 'function') return next;
  const first = next(await configOfAsync(question));
  const learnt: Alias[] = [];
  for (const prefix of new Set(first.findings.flatMap((it) => (it.status === 'failed' && it.lost) || []))) {
    const folder = /^[./]/.test(prefix) ? undefined : await question.resolveFolder?.(prefix);
    if (folder !== undefined) learnt.push({ prefix, targets: [withSlashes(folder)] });
  }
  if (learnt.length === 0) return first;
  const scene = { ...question.scene, aliases: [...learnt, ...(question.scene.aliases ?? [])] };
  return surveyAsync({ ...question, scene, resolveFolder: undefined });
}

/** The question to ask when looking again, with what the host's resolver has answered. */
export function withAnswers<Asked extends Question>(question: Asked, { config }: Survey): Asked {
  return config ? { ...question, scene: { ...question.scene, aliases: config.project.told.aliases } } : question;
}
