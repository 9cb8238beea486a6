// The one question that every tool around the plugin asks: which wildcards does this source have, what do they read,
// and what is the digest of their matches?
import path from 'node:path';
import type * as BabelCore from '@babel/core';
import type { TransformOptions } from '@babel/core';
import { PLUGIN_NAME, pluginOptions, projectOf } from '../project/context';
import { attempt } from '../errors';
import { hash } from '../disk/io';
import { babelCore } from '../lazy';
import { readConfig, type Settings } from '../options';
import { type Plan, plan } from './plan';
import { Disk, type Reads } from '../disk';
import { isBareFolder, locateBare } from '../resolve/base/locate';
import { isRelative } from '../disk/paths';
import type { Located } from '../project/project';
import { splitSpecifier } from '../resolve/glob/specifier';
import type { Value } from '../resolve/members/values';
import { findSites, type Found } from '../syntax';
import { loadOptions, loadOptionsAsync } from '../project/load';
import { parseScripts, type Script } from './parse';
import { type Leads, sniff } from './sniff';

export type Finding = Exclude<Plan, { status: 'ordinary' }> & { readonly script: Script };

export interface Survey {
  readonly findings: readonly Finding[];
  readonly reads: Reads;
  /** Empty for a source with no wildcard. It holds no absolute path and no time, so machines can share it. */
  readonly digest: string;
  /** The source doesn't parse, or the plugin isn't in the config that we can see. The digest proves nothing. */
  readonly unsure?: boolean;
  readonly syntaxError?: unknown;
  readonly project?: Located;
}

export interface Question {
  readonly source: string;
  /** What the host gives Babel for this file. The user's config files are read on top of it. */
  readonly options: TransformOptions & { readonly filename: string };
  readonly babel?: typeof BabelCore;
  /** An adapter's own options, which outrank the config's. */
  readonly overrides?: Settings;
  /** The source is the file as it is saved, so a .vue file still has its template. */
  readonly isWholeFile?: boolean;
  readonly withTypes?: boolean;
  /** Parse it even if it has no wildcard, to learn of a syntax error. */
  readonly thorough?: boolean;
  /** Listings to share, for a pass over many sources. */
  readonly disk?: Disk;
}

/** The survey of a source with no wildcard. */
export const plainSurvey = ({ reads }: Disk): Survey => ({ findings: [], reads, digest: '' });

/** The members that a finding has to give, for tools that list them. A wildcard that is in error may have none. */
export function offerOf({ wildcard }: Finding): Value | undefined {
  return attempt(() => wildcard?.select({ kind: 'offer' }));
}

function mergeReads(into: Reads, from: Reads): void {
  for (const kind of ['folders', 'files', 'probes'] as const) for (const item of from[kind]) into[kind].add(item);
}

function digestOf(findings: readonly Finding[]): string {
  if (findings.length === 0) return '';
  const facts = findings.map((it) => (it.status === 'expanded' ? it.values : [it.status, it.wildcard?.files()]));
  // A module's number changes whenever a neighbour comes or goes, even one that this source doesn't use.
  const text = JSON.stringify(facts, (key, value: unknown) => (key === 'order' ? undefined : value));
  return hash(text, 32);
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
      : isRelative(typed) && !isBareFolder(path.resolve(filename, '..', typed), disk);
  return patterns.length === 0 && !obscure && folders.every((specifier) => isOrdinary(splitSpecifier(specifier).path));
}

/** `loaded` is null for a file that the Babel config ignores. */
export function projectFrom(
  { options, overrides }: Pick<Question, 'options' | 'overrides'>,
  loaded: TransformOptions | null,
): Located {
  const settings = { ...readConfig(pluginOptions(loaded ?? {}, PLUGIN_NAME)), ...overrides };
  return { ...projectOf(loaded ?? options, settings), importer: options.filename };
}

function examine(question: Question, leads: Leads, loaded: TransformOptions | null, disk: Disk): Survey {
  const { source, babel = babelCore(), isWholeFile = false, withTypes } = question;
  const project = projectFrom(question, loaded);
  const { reads } = disk;
  if (!question.thorough && isPlain(leads, project.importer, disk, project)) return { ...plainSurvey(disk), project };

  const options = loaded ?? { ...question.options, babelrc: false, configFile: false };
  const sitesIn = (text: string, isWhole: boolean): (Found & { script: Script })[] =>
    parseScripts(babel, text, options, isWhole).flatMap((script) =>
      findSites(script, babel.types, project, withTypes).map((found) => ({ ...found, script })),
    );
  let sites: ReturnType<typeof sitesIn>;
  let syntaxError: unknown;
  try {
    sites = sitesIn(source, isWholeFile);
  } catch (error) {
    // The host may have a parser that we lack, so what the text suggests is still worth watching.
    syntaxError = error;
    const imports = [...leads.patterns, ...leads.folders].map((specifier) => `import ${JSON.stringify(specifier)};`);
    sites = sitesIn(imports.join(''), false);
  }
  const plans = sites.map((found) => ({ ...plan(found, project, disk.fork()), script: found.script }));
  for (const it of plans) mergeReads(reads, it.reads);
  const findings = plans.filter((it) => it.status !== 'ordinary');
  const unsure = syntaxError !== undefined || !pluginOptions(loaded ?? {}, PLUGIN_NAME);
  let digest: string | undefined;
  return {
    findings,
    reads,
    get digest() {
      return (digest ??= digestOf(findings));
    },
    unsure,
    syntaxError,
    project,
  };
}

/** The answer for a source that can be dismissed as it is, or else what finds it once Babel's options are loaded. */
function begin(question: Question): Survey | ((loaded: TransformOptions | null) => Survey) {
  const [leads, disk] = [sniff(question.source), question.disk?.fork() ?? new Disk()];
  if (!question.thorough && isPlain(leads, question.options.filename, disk)) return plainSurvey(disk);
  return (loaded) => examine(question, leads, loaded, disk);
}

export function survey(question: Question): Survey {
  const next = begin(question);
  return typeof next === 'function' ? next(loadOptions(question)) : next;
}

/** The same, for hosts that can wait for a Babel config that is an ES module. */
export async function surveyAsync(question: Question): Promise<Survey> {
  const next = begin(question);
  return typeof next === 'function' ? next(await loadOptionsAsync(question)) : next;
}
