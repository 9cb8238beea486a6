// What `sync` and the watchers print about a list.
import { plural } from '../../core/messages';
import { printable, spellSync } from '../commands';
import type { SyncResult } from '.';
import { type Add, type Change, countLeftOut, pathsOf, type Plan } from '../sync';
import { shown } from '../workspace';

/** What was done to a file, or with `isDone` false, what it lacks. */
export function describeChange(file: string, plan: Plan, isDone: boolean): string {
  const removed = (specifier: string): string =>
    `${isDone ? 'removed' : 'has a dead line for'} ${printable(specifier)}`;
  function describe(change: Change): string[] {
    if (change.kind === 'remove') return [removed(change.specifier)];
    if (change.kind === 'mend')
      return [`${isDone ? 'mended' : 'has a wrong name from'} ${printable(change.specifier)}`];
    const path = printable(change.member.module.path);
    if (change.kind === 'move')
      return [
        isDone ? `changed ${printable(change.specifier)} to ${path}` : `has ${printable(change.specifier)} for ${path}`,
      ];
    const code = isDone ? plan.listCode(change).map((line) => `  ${printable(line)}`) : [];
    const superseded = change.supersedes ? [removed(pathsOf(change.supersedes)[0]!.specifier)] : [];
    return [`${isDone ? 'added' : 'lacks'} ${path}`, ...code, ...superseded];
  }
  const heading = isDone ? `Synced ${shown(file)}` : `${shown(file)} is out of date`;
  return [heading, ...new Set(plan.changes.flatMap(describe))].join('\n  ');
}

export function describeQuestion({ list, member }: Add): string {
  const others = plural(countLeftOut(list), 'other file');
  return `${printable(shown(list.listFile.file))} doesn't list ${printable(shown(member.file))}, and leaves out ${others}.`;
}

/** Where nobody can be asked: each question, with both of its answers. */
export function describeQuestions(questions: readonly Add[] = []): string | undefined {
  const texts = questions.map((question) => {
    const { file } = question.member;
    const yes = `To add it:       ${spellSync('--add', [file])}`;
    const no = `To leave it out: ${spellSync('--exclude', [file])}`;
    return [describeQuestion(question), yes, no].join('\n  ');
  });
  return [...new Set(texts)].join('\n') || undefined;
}

/** How to keep a file out for good, shown with one that was just added unasked. */
export function describeExclude(results: readonly SyncResult[]): string | undefined {
  const changes = results.flatMap((result) => result.change?.changes ?? []);
  const add = changes.filter((change) => change.kind === 'add').find(({ list }) => countLeftOut(list) === 0);
  return (
    add && `To leave a file out, delete its entry and run, for example: ${spellSync('--exclude', [add.member.file])}`
  );
}

export function describeProblems({ file, warnings, error, questions }: SyncResult): string[] {
  const faults = [...warnings, ...(error === undefined ? [] : [error])].map((message) => `${shown(file)}: ${message}`);
  const asked = describeQuestions(questions);
  return asked === undefined ? faults : [...faults, asked];
}
