// The survey of a source that its text alone couldn't dismiss.
import { Disk, type Reads } from '../disk';
import { withSlashes } from '../disk/paths';
import { babelCore } from '../lazy';
import { type Config, configOf, configOfAsync } from '../project/load';
import { peerOf } from '../project/peers';
import type { Alias, Located } from '../project/project';
import { locateBare } from '../resolve/base/bare';
import { isNativeModule } from '../resolve/members/spell';
import { findSites } from '../syntax';
import { parseScripts, type Script } from './parse';
import { digestOf, plan } from './plan';
import { plainSurvey, type Question, type Survey } from './question';
import { isOrdinary, type Leads } from './sniff';

function mergeReads(into: Reads, from: Reads): void {
  for (const kind of ['folders', 'files', 'probes'] as const) for (const item of from[kind]) into[kind].add(item);
}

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
  const { source, filename, isWholeFile = false, types } = question;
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

export function examine(question: Question, leads: Leads, disk: Disk): Survey {
  return (
    byPeer(question, leads, disk) ?? examineUnder(question.config?.() ?? configOf(question), question, leads, disk)
  );
}

export async function examineAsync(question: Question, leads: Leads, disk: Disk): Promise<Survey> {
  const first = byPeer(question, leads, disk) ?? examineUnder(await configOfAsync(question), question, leads, disk);
  const learnt: Alias[] = [];
  for (const prefix of new Set(first.findings.flatMap((it) => (it.status === 'failed' && it.lost) || []))) {
    const folder = /^[./]/.test(prefix) ? undefined : await question.resolveFolder?.(prefix);
    if (folder !== undefined) learnt.push({ prefix, targets: [withSlashes(folder)] });
  }
  if (learnt.length === 0) return first;
  const scene = { ...question.scene, aliases: [...learnt, ...(question.scene.aliases ?? [])] };
  return examineAsync({ ...question, scene, resolveFolder: undefined }, leads, question.disk?.fork() ?? new Disk());
}
