import path from 'node:path';
import { WildcardError } from '../../core/errors';
import { Disk, isInside, nfc, realPath, removeAbandoned, statKind } from '../../core/fs';
import { formatList, plural } from '../../core/messages';
import { type Exclusion, listLacking, saveExclusions } from '../../project/lists/answers';
import { printable } from '../../project/commands';
import { Git } from '../../project/git';
import { describeChange, describeExclude, describeProblems, describeQuestion } from '../../project/lists/messages';
import { needsCheck, syncLists, type SyncOptions, type SyncResult } from '../../project/lists';
import { listSources } from '../../project/sources';
import { type Add, planSync } from '../../project/sync';
import { listTypedFolders } from '../../project/types';
import { shown } from '../../project/workspace';
import { OUTPUT, Service } from '../../service';
import { askYesOrNo, hasTerminal } from '../consent';
import { types } from './types';

export interface SyncInput {
  readonly check: boolean;
  readonly env?: string;
  /** The files or folders that a person has answered for. An empty `add` is a yes to all. */
  readonly add?: readonly string[];
  readonly exclude?: readonly string[];
}

type Pass = (options: Pick<SyncOptions, 'writes' | 'plan'>) => Promise<SyncResult[]>;

/** Returns a test of whether a file is one of those named, or lies in one. */
function createMatcher(names: readonly string[]): (file: string) => boolean {
  const named = names.map((name) => nfc(realPath(path.resolve(name))));
  return (file) => named.some((own) => isInside(own, nfc(file)));
}

/** Checks the files that `--add` and `--exclude` name, before anything is written. It gives what is to be excluded. */
function readAnswers({ add = [], exclude = [] }: SyncInput, results: readonly SyncResult[]): Exclusion[] {
  const lacking = listLacking(results);
  const wildcards = results.flatMap(({ file, imports }) => imports.map(({ wildcard }) => ({ file, wildcard })));
  const members = wildcards.flatMap(
    ({ file, wildcard }) => wildcard?.files().map((it) => path.resolve(file, '..', it)) ?? [],
  );
  const excluded = wildcards.flatMap(({ file, wildcard }) =>
    (wildcard?.passedOver() ?? []).flatMap((it) => (it.reason === 'exclude' ? path.resolve(file, '..', it.path) : [])),
  );
  for (const name of [...add, ...exclude]) {
    if (statKind(name) === 'missing') throw new WildcardError(`There is no file at ${printable(path.resolve(name))}.`);
    const isNamed = createMatcher([name]);
    const isMember = members.map(realPath).some(isNamed);
    const isExcluded = excluded.some((other) => isNamed(other) || createMatcher([other])(path.resolve(name)));
    if (lacking.some(({ member }) => isNamed(member.file)) || (add.includes(name) ? isMember : isExcluded)) continue;
    const errors = results.filter(({ input }) => !input).flatMap(describeProblems);
    const why = isMember
      ? 'is listed. Delete its entry first'
      : isExcluded
        ? `is excluded. Take its name out of the list's comment first`
        : "fits no list's pattern";
    throw new WildcardError([...errors, `${printable(name)} ${why}.`].join('\n'));
  }
  const isExcluded = createMatcher(exclude);
  const both = add.find((name) => isExcluded(realPath(path.resolve(name))));
  if (both !== undefined) throw new WildcardError(`${printable(both)} can't be both added and excluded.`);
  return lacking.filter(({ member }) => isExcluded(member.file));
}

function exclude(exclusions: readonly Exclusion[]): void {
  saveExclusions(exclusions);
  for (const { list, member } of exclusions)
    console.log(`${shown(list.listFile.file)} now excludes ${printable(shown(member.file))}`);
}

const idOf = ({ list, member }: Exclusion): string =>
  `${list.listFile.file}\0${list.comment.specifier}\0${member.file}`;

/** Syncs, and asks what the lists have to ask, until nothing is left or nobody answers. It gives each file's last result. */
async function syncAndAsk(pass: Pass, input: SyncInput): Promise<SyncResult[]> {
  const isAdded = input.add?.length === 0 ? () => true : createMatcher(input.add ?? []);
  const answers = new Map<string, boolean>();
  const isAgreed = (add: Add): boolean => answers.get(idOf(add)) ?? isAdded(add.member.file);
  const changes = new Map<string, SyncResult['change']>();
  let mayAsk = !input.check && hasTerminal();
  for (;;) {
    const results = await pass({ writes: !input.check, plan: (planInput) => planSync(planInput, { isAgreed }) });
    for (const { file, change } of results) {
      if (change) (input.check ? console.error : console.log)(describeChange(file, change, !input.check));
      changes.set(file, change ?? changes.get(file));
    }
    const { size } = answers;
    for (const question of results.flatMap(({ questions = [] }) => questions)) {
      if (!mayAsk || answers.has(idOf(question))) continue;
      const answer = await askYesOrNo(`${describeQuestion(question)} Add it?`);
      if (answer === undefined) mayAsk = false;
      else answers.set(idOf(question), answer);
    }
    if (answers.size === size) return results.map((result) => ({ ...result, change: changes.get(result.file) }));
    // The files may have changed since their lists were read.
    const lacking = listLacking(await pass({ writes: false, plan: () => undefined }));
    exclude(lacking.filter((it) => answers.get(idOf(it)) === false));
  }
}

function summarize(results: readonly SyncResult[], check: boolean): string {
  const lists = results.reduce((sum, { imports }) => sum + Math.max(imports.length, 1), 0);
  const changed = results.filter(({ change }) => change).length;
  const failed = results.filter(({ error }) => error !== undefined).length;
  const questions = new Set(results.flatMap((result) => result.questions ?? []).map(idOf)).size;
  const outcomes = [
    changed === 0 ? 'no change' : `${changed} ${check ? 'out of date' : 'changed'}`,
    ...(questions > 0 ? [`${plural(questions, 'question')} to answer`] : []),
    ...(failed > 0 ? [`${failed} left for errors`] : []),
  ];
  const where = lists === results.length ? '' : ` in ${plural(results.length, 'file')}`;
  const next = check && changed > 0 ? ' Run "babel-wildcard sync".' : '';
  return `${plural(lists, 'list')}${where}: ${outcomes.join(', and ')}.${next}`;
}

export async function sync(root: string, input: SyncInput): Promise<number> {
  const { check, env } = input;
  const service = new Service();
  const disk = new Disk(service.cache);
  const git = new Git(root, disk);
  const listed = listSources(root, disk, git);
  if (!check) removeAbandoned(listed.temporaries);
  const files = listed.files.filter(needsCheck);
  const outputs = new Set<string>();
  const onBuildOutput = (file: string): void => void outputs.add(printable(shown(file)));
  const pass: Pass = (options) => syncLists(root, files, { ...options, env, git, cache: service.cache, onBuildOutput });

  if (input.add?.length || input.exclude)
    exclude(readAnswers(input, await pass({ writes: false, plan: () => undefined })));
  const results = await syncAndAsk(pass, input);
  for (const message of results.flatMap(describeProblems)) console.error(message);
  const advice = check ? undefined : describeExclude(results);
  if (advice) console.log(advice);
  if (outputs.size > 0) console.log(`Not checked, as a compiler's output: ${formatList([...outputs], Infinity)}`);
  console.log(summarize(results, check));

  const isWrong = ({ error, change, questions = [] }: SyncResult): boolean =>
    error !== undefined || questions.length > 0 || (check && change !== undefined);
  let status = Number(results.some(isWrong));
  for (const folder of listTypedFolders(root, listed)) {
    // Git ignores the types, so a fresh checkout has none to be out of date.
    const isDue = !check || statKind(path.join(folder, OUTPUT, '.gitignore')) === 'file';
    if (isDue) status = Math.max(status, await types(folder, check, env, service));
  }
  return status;
}
