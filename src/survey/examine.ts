// The survey of a source that its text alone couldn't dismiss.
import { Disk } from '../disk';
import { mergeReads } from '../disk/dependencies';

import { orNothing } from '../errors';
import { babelCore } from '../lazy';
import { type Config, configOf, configOfAsync, configWithoutBabel } from '../project/load';
import { peerOf } from '../project/peers';
import type { Alias, Located } from '../project/project';
import { locateBare } from '../resolve/base/bare';
import { isNativeModule } from '../resolve/members/spell';
import { findSites } from '../syntax';
import { type Asking, consult } from './consult';
import { parseScripts, type Script } from './parse';
import { digestOf, plan } from './plan';
import { plainSurvey, type Query, type Question, type Survey } from './question';
import { isOrdinary, type Leads } from './sniff';

// Jest's adapter needs these only for a source that has got this far.
export { configFrom } from '../project/load';
export { peerOf };
export { aliasFor } from '../resolve/base/aliases';
export { pathsOf } from '../resolve/members/values';

/** Whether a source can be dismissed unparsed, now that its aliases are known. */
export function isPlainIn(project: Located, leads: Leads, disk: Disk): boolean {
  return isOrdinary(leads, (typed) => !locateBare(typed, project, disk));
}

/** The imports that a source's text suggests, each on its own line. */
function outlineOf(source: string, { patterns, folders, offsets }: Leads): string {
  const lines = source.split('\n').map(() => '');
  for (const specifier of new Set([...patterns, ...folders])) {
    lines[source.slice(0, offsets.get(specifier)).split('\n').length - 1] += `import ${JSON.stringify(specifier)};`;
  }
  return lines.join('\n');
}

function examineUnder(config: Config, question: Question, leads: Leads, disk: Disk): Survey {
  const { source, isWholeFile = false, types } = question;
  const { reads } = disk;
  const plain = plainSurvey(disk, config.project.home);
  if (!question.thorough && isPlainIn(config.project, leads, disk)) return plain;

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
    home: plain.home,
    get digest() {
      return (digest ??= digestOf(plans));
    },
    syntaxError,
    config,
  };
}

/** The survey of a source that a peer's config is enough to dismiss. */
function byPeer(question: Question, leads: Leads, disk: Disk): Survey | undefined {
  const peer = question.thorough || question.config || !isOrdinary(leads, () => true) ? undefined : peerOf(question);
  return peer && isPlainIn(peer, leads, disk) ? plainSurvey(disk, peer.home) : undefined;
}

/** Surveys a source afresh, with what the host's resolver has shown. Its config differs in nothing else. */
function withAliases(config: Config, question: Question, leads: Leads): (learnt: readonly Alias[]) => Survey {
  const { told } = config.project;
  return (learnt) => {
    const project = { ...config.project, told: { ...told, aliases: [...learnt, ...(told.aliases ?? [])] } };
    return examineUnder({ ...config, project }, question, leads, question.disk?.fork() ?? new Disk());
  };
}

function begin(config: Config, question: Question, leads: Leads, disk: Disk): Asking<Survey> {
  return consult(examineUnder(config, question, leads, disk), withAliases(config, question, leads));
}

/** Asks about each thing once. */
function remembering<Result>(ask: (query: Query) => Result): (query: Query) => Result {
  const answers = new Map<string, Result>();
  return (query) => {
    const id = `${query.kind} ${query.specifier}`;
    if (!answers.has(id)) answers.set(id, ask(query));
    return answers.get(id)!;
  };
}

/** A Babel config that fails to load matters only to a file that has a wildcard. */
function despite(failure: unknown, question: Question, leads: Leads, disk: Disk): Survey {
  const found = orNothing(() => examineUnder(configWithoutBabel(question), question, leads, disk));
  if (found?.findings.length !== 0 || question.thorough) throw failure;
  return found;
}

export function examine(question: Question, leads: Leads, disk: Disk): Survey {
  const plain = byPeer(question, leads, disk);
  if (plain) return plain;
  const { resolve } = question;

  let config: Config;
  try {
    config = question.config?.() ?? configOf(question);
  } catch (error) {
    return despite(error, question, leads, disk);
  }
  if (!resolve) return examineUnder(config, question, leads, disk);
  const ask = remembering((query) => orNothing(() => resolve(query)));
  const steps = begin(config, question, leads, disk);
  let step = steps.next();
  while (!step.done) step = steps.next(step.value.map(ask));
  return step.value;
}

export async function examineAsync(question: Question, leads: Leads, disk: Disk): Promise<Survey> {
  const plain = byPeer(question, leads, disk);
  if (plain) return plain;
  const { resolveAsync } = question;
  let config: Config;
  try {
    config = await configOfAsync(question);
  } catch (error) {
    return despite(error, question, leads, disk);
  }
  if (!resolveAsync) return examineUnder(config, question, leads, disk);
  const ask = remembering((query) => resolveAsync(query).catch(() => undefined));
  const steps = begin(config, question, leads, disk);
  let step = steps.next();
  while (!step.done) step = steps.next(await Promise.all(step.value.map(ask)));
  return step.value;
}
