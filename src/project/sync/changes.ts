// Decides what changes in one list: which entries go, which follow a renamed file, and which are added.
import type * as t from '@babel/types';
import { nameOf } from '../../core/exports/module';
import { groupBy } from '../../core/guards';
import { babelCore, once } from '../../core/lazy';
import { formatList } from '../../core/messages';
import { lettersOf } from '../../core/resolve/members/choose-export';
import { printExclusion } from './comments';
import type { Draft } from './draft';
import { findCommentsAbove } from './edit';
import { type Entry, pathsOf } from './entries';
import { findFile } from './files';
import { createLineTest, createReadyTemplate, printExportSpecifier, readLineStyle } from './forms';
import { InferredTemplate } from './inferred';
import { type Gone, isReexport, type List, listsReexports, listUnreached, needsEntry } from './list';
import { holdsOnlyTypes, isReadable, isSynced, type Member } from './members';
import { findExport } from './naming';
import { findQuote, printString } from './print';
import { findModel, replay, subjectOf } from './replay';
import { findDeadNames, findHiddenValue, findMendable, findWrongExtension, judgeForm } from './review';
import { createSpeller } from './specifier';
import { exportedBy } from './statements';
import type { NewEntry, Template } from './template';

const isAliased = ({ mentions }: Entry): boolean =>
  mentions.some(
    ({ statement }) =>
      statement.type !== 'ExportNamedDeclaration' ||
      statement.specifiers.some((own) => own.type !== 'ExportSpecifier' || nameOf(own.local) !== nameOf(own.exported)),
  );

/** Any file may have a default export, so this rules out one whose own name for it isn't the entry's. */
function mayHaveSameDefault(member: Member, { parts }: Entry, list: List): boolean {
  const own = subjectOf(member, list).defaultName();
  const exported = parts.flatMap(({ node }) => exportedBy(node, babelCore().types));
  return own === undefined || exported.map(lettersOf).includes(lettersOf(own));
}

export class ListChanges {
  private readonly missing: Set<Member>;
  private readonly gone: Set<Entry<Gone>>;
  /** The entries that a member's new entry takes the place of. */
  private readonly superseded = new Map<Member, Entry>();
  private readonly replayed = once(() => replay(this.list));

  /** It is `undefined` for a plain pattern whose entries show none. */
  private readonly template = once((): { readonly found?: Template } => {
    const { list, draft } = this;
    if (list.comment.form !== undefined) return { found: createReadyTemplate(list, draft.options.pending) };
    return this.replayed().why === undefined
      ? { found: new InferredTemplate(list, this.replayed(), draft.options.pending) }
      : {};
  });

  constructor(
    private readonly list: List,
    private readonly draft: Draft,
  ) {
    this.missing = new Set(list.missing);
    this.gone = new Set(list.gone.filter((entry) => !draft.isSettled(entry)));
  }

  decide(): void {
    const { list, draft } = this;
    const { only, watcher, git } = draft.options;
    if (only) return this.decideOnly(only.action, only.specifiers);
    this.review();
    // Git was asked before the folders were read, and a build may have written a file since.
    const late = watcher ? git.findIgnored([...this.missing].map(({ file }) => file)) : undefined;
    for (const member of this.missing)
      if (late?.has(member.file) && !git.ignores(member.file)) this.missing.delete(member);
    if (watcher && list.comment.form === undefined && !listsReexports(list)) return this.report();
    this.followRenames();
    this.write(this.removeGone());
  }

  /** For a watcher's trial, which removes some entries and then writes them again. */
  private decideOnly(action: 'remove' | 'add', specifiers: ReadonlySet<string>): void {
    const files = new Set([...specifiers].map((specifier) => findFile(specifier, this.list.barrel)));
    for (const member of this.missing) if (action !== 'add' || !files.has(member.file)) this.missing.delete(member);
    for (const entry of this.gone)
      if (action !== 'remove' || !specifiers.has(entry.owner.specifier)) this.gone.delete(entry);
    this.write(this.removeGone());
  }

  /** A watcher leaves any list but one of re-exports alone, since that file may be open in an editor. */
  private report(): void {
    const lacking = [...this.missing]
      .filter((member) => this.needsEntry(member))
      .map(({ module }) => `It lacks ${module.path}.`);
    const dead = [...this.gone].map(({ owner }) => `No file is at ${owner.specifier} any more.`);
    for (const fault of [...lacking, ...dead]) this.draft.notices.push(`${fault} Run "babel-wildcard sync".`);
  }

  private needsEntry(member: Member): boolean {
    return this.draft.options.pending.has(member.file) || needsEntry(member, this.list);
  }

  private review(): void {
    const { list, draft } = this;
    const style = once(() => readLineStyle(list));
    for (const entry of list.entries.values()) {
      const { owner: member } = entry;
      const { path, importedName } = member.module;
      for (const dead of findDeadNames(entry, list)) {
        const mendable = findMendable(dead, member, list);
        const mark = mendable?.exportKind === 'type' ? 'type ' : '';
        if (mendable && draft.options.keeps?.has(dead.path.specifier))
          draft.notices.push(
            `${dead.path.specifier} has no export "${dead.name}". If it won't come back, run "babel-wildcard sync".`,
          );
        else if (mendable)
          draft.mend(mendable, mark + printExportSpecifier(importedName, member.key!, style()), dead.path.specifier);
        else
          draft.fail(
            dead.node,
            `${dead.path.specifier} has no export "${dead.name}". Correct the name, or remove it.`,
            true,
          );
      }
      const wrong = findWrongExtension(entry);
      if (wrong)
        draft.fail(
          wrong.node,
          `No file is at ${wrong.specifier}. Correct its extension, as the file is ${path}.`,
          true,
        );
      this.reviewInnerLines(entry);
      if (!this.missing.has(member)) this.reviewTypes(entry, path);
    }
    const judgement = judgeForm(list);
    if (judgement) draft.warnings.push(judgement);
    if (list.comment.form === undefined && list.members.length === 0)
      draft.warnings.push(
        `"${list.comment.specifier}" matches no file. "babel-wildcard explain" on this file shows what it passes over.`,
      );
  }

  private reviewTypes(entry: Entry<Member>, path: string): void {
    const { list, draft } = this;
    const { owner: member } = entry;
    const typeFiles = member.key === undefined ? undefined : draft.options.watcher?.typeFiles;
    const isStarred = entry.mentions.every(({ node }) => node.type === 'ExportAllDeclaration');
    if (typeFiles && isStarred && holdsOnlyTypes(member.file, list.lookup)) typeFiles.add(member.file);
    const hidden = findHiddenValue(entry, list);
    // A watcher that saw the file with only types knows that its line was no choice of the user's.
    if (hidden !== undefined && typeFiles?.has(member.file)) this.missing.add(member);
    else if (hidden !== undefined)
      draft.warnings.push(
        `Only the types of ${path} are exported, though it has the value "${hidden}". To export that too, delete its line and run sync. If this is meant, leave the file out with "exclude".`,
      );
  }

  /** Once a subfolder has a synced index, that stands for its files, in the place of a line to one of them. */
  private reviewInnerLines(entry: Entry<Member>): void {
    const { list } = this;
    const { owner: member, parts } = entry;
    if (listUnreached(entry, list).length === 0 || !isSynced(member.file, list.lookup)) return;
    const isLine = (node: t.Node): boolean =>
      node.type === 'ExportAllDeclaration' ||
      (list.comment.form !== undefined && createLineTest(list)(node, member.key));
    if (!parts.every(({ node }) => isLine(node))) return;
    this.missing.add(member);
    this.superseded.set(member, entry);
  }

  /** A re-export of some names follows them to the one new file that exports them all. */
  private followRenames(): void {
    const { list, draft } = this;
    const fresh = [...this.missing].filter((member) => isReadable(member) && !list.entries.has(member));
    const byWord = once(() =>
      groupBy(
        fresh.flatMap((member) => [...list.lookup.possibleNames(member.file)].map((word) => ({ word, member }))),
        ({ word }) => word,
      ),
    );
    const spell = once(() => createSpeller(list));
    for (const entry of fresh.length > 0 ? this.gone : []) {
      const paths = pathsOf(entry);
      const names = paths.flatMap((path) => path.names.map(({ name }) => name));
      const telling = names.find((name) => name !== 'default');
      if (!isReexport(entry) || paths.some((path) => path.names.length === 0)) continue;
      // Under `export { handler as users }`, each file has those names, so they show nothing.
      if (isAliased(entry) && this.template().found?.fits(entry)) continue;
      const hasAll = ({ file }: Member): boolean =>
        names.every((name) => /value|type/.test(findExport(file, name, list.lookup) ?? ''));
      const named = telling === undefined ? undefined : (byWord().get(telling) ?? []).map((found) => found.member);
      const [member, other] = (named ?? (this.gone.size === 1 ? fresh : [])).filter(hasAll);
      if (member && !named && !mayHaveSameDefault(member, entry, list)) continue;
      if (!member || other || !this.missing.delete(member)) continue;
      this.gone.delete(entry);
      const quoteOf = ({ start }: t.Node): string => (list.barrel.text[start!] === '"' ? '"' : findQuote(list.barrel));
      draft.move(entry, member, list, (node) => printString(spell()(member), quoteOf(node)));
    }
  }

  /** Gives the entries that can go. */
  private removeGone(): Entry<Gone>[] {
    const { list, draft } = this;
    return [...this.gone].filter((entry) => {
      const { specifier } = entry.owner;
      if (draft.options.keeps?.has(specifier)) return false;
      if (isReexport(entry) || this.template().found?.fits(entry)) return true;
      const why =
        list.comment.form === undefined
          ? (this.replayed().why ?? 'it differs from the others, or other code uses it')
          : 'it is more than a re-export';
      draft.fail(pathsOf(entry)[0]!.node, `No file is at ${specifier} any more. Remove its entry by hand, as ${why}.`);
      return false;
    });
  }

  private write(gone: readonly Entry<Gone>[]): void {
    const { list, draft } = this;
    const missing = [...this.missing].filter((member) => !draft.hasSettled(member, list));
    const template = missing.length > 0 ? this.template().found : undefined;
    const noTemplate = (member: Member): NewEntry =>
      this.needsEntry(member) ? { why: `this list has no template: ${this.replayed().why}` } : { additions: [] };
    const entries = missing.map((member) => ({
      member,
      written: template ? template.write(member) : noTemplate(member),
    }));
    const added = entries.flatMap(({ member, written }) =>
      'additions' in written && written.additions.length > 0 ? { member, ...written } : [],
    );
    this.refuse(entries.flatMap(({ member, written }) => ('why' in written ? { member, ...written } : [])));

    const isOrdered = added.some(({ additions }) => additions.some(({ place }) => place.isOrdered));
    if (isOrdered && gone.length > 0 && gone.length + added.length > 2) {
      const [went, came] = [gone.map(({ owner }) => owner.specifier), added.map(({ member }) => member.module.path)];
      const message = `${formatList(went)} went, and ${formatList(came)} came. The order may matter here, so give each renamed file's entry its new path by hand, or sync after each change.`;
      return draft.fail(list.comment.node, message);
    }
    const replaced = gone.length === 1 && added.length === 1 ? gone[0] : undefined;
    for (const entry of gone) this.warnOfComment(entry, draft.remove(entry, replaced && added[0]!.additions));
    for (const { member } of added) if (this.superseded.has(member)) draft.remove(this.superseded.get(member)!);
    draft.add(list, added);
  }

  /** A comment stays when its entry goes, and may then seem to be about the next. */
  private warnOfComment(entry: Entry<Gone>, nodes: readonly t.Node[]): void {
    if (nodes.some((node) => findCommentsAbove(node, this.list.barrel.text).length > 0))
      this.draft.warnings.push(
        `The comment above the entry for ${entry.owner.specifier} stays. Remove it if it was about that file.`,
      );
  }

  /** A form passes over a file that can have no line. Under a plain pattern, that is for a person to decide. */
  private refuse(refused: readonly { member: Member; why: string }[]): void {
    const { list, draft } = this;
    if (list.comment.form !== undefined) return refused.forEach(({ member, why }) => draft.passOver(member, why));
    if (refused.length === 0) return;
    const lines = [...groupBy(refused, ({ why }) => why)].map(([why, alike]) => {
      const paths = alike.map(({ member }) => member.module.path).join(', ');
      return `${paths} ${alike.length === 1 ? 'is' : 'are'} missing, and can't be added, as ${why}.`;
    });
    const wayOut = `or leave ${refused.length === 1 ? 'it' : 'each'} out with a line such as: ${printExclusion(refused[0]!.member.name)}`;
    const model = findModel(this.replayed(), list) ?? list.listed.at(-1);
    const advice = model
      ? `Write an entry like this one, ${wayOut}\n${this.quote(model)}`
      : `Write the first entry by hand, or start from a form such as // @wildcard export * from './*', ${wayOut}`;
    draft.errors.push([...lines, advice].join('\n'));
  }

  /** An entry's lines, with their numbers. */
  private quote({ parts, otherUses }: Entry): string {
    const lines = this.list.barrel.text.split(/\r\n|[\r\n\u2028\u2029]/);
    const nodes = [...parts.map(({ node }) => node), ...otherUses.slice(0, 1)];
    const rows = nodes.flatMap(({ loc }) => {
      const [first, last] = [loc!.start.line, Math.min(loc!.end.line, loc!.start.line + 11)];
      return lines
        .slice(first - 1, last)
        .map((line, at) => `${String(first + at).padStart(5)} | ${line.slice(0, 200)}`);
    });
    return [...new Set(rows)].join('\n');
  }
}
