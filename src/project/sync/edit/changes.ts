// Decides what changes in one list: which entries go, which follow a renamed file, and which are added.
import type * as t from '@babel/types';
import { groupBy } from '../../../core/guards';
import { once } from '../../../core/lazy';
import { formatList } from '../../../core/messages';
import { printExclusion } from '../read/comments';
import type { Draft } from './draft';
import { findCommentsAbove } from './splice';
import { type Entry, pathsOf } from '../read/entries';
import { findFile } from '../read/targets';
import { createReadyTemplate } from '../template/form';
import { InferredTemplate } from '../template/inferred';
import { type DeletedFile, isReexport, type List, listsReexports, needsEntry } from '../read/list';
import type { Member } from '../read/members';
import { findQuote, printString } from '../template/print';
import { findRenames } from './renames';
import { findModel, replay } from '../template/replay';
import { review, type Review } from './review';
import { createSpeller } from '../template/specifier';
import type { NewEntry, Template } from '../template/template';

export class ListChanges {
  private readonly missing: Set<Member>;
  private readonly gone: Set<Entry<DeletedFile>>;
  private readonly superseded: Review['superseded'];
  private readonly replayed = once(() => replay(this.list));

  /** It is `undefined` for a plain pattern whose entries show none. */
  private readonly template = once((): Template | undefined => {
    const { list, draft } = this;
    if (list.comment.form !== undefined) return createReadyTemplate(list, draft.options.pending);
    return this.replayed().why === undefined
      ? new InferredTemplate(list, this.replayed(), draft.options.pending)
      : undefined;
  });

  constructor(
    private readonly list: List,
    private readonly draft: Draft,
  ) {
    const { missing, superseded } = draft.options.only
      ? { missing: new Set(list.missing), superseded: new Map() }
      : review(list, draft);
    [this.missing, this.superseded] = [missing, superseded];
    this.gone = new Set(list.gone.filter((entry) => !draft.isSettled(entry)));
  }

  decide(): void {
    const { list, draft } = this;
    const { only, watcher, git } = draft.options;
    if (only) return this.decideOnly(only.action, only.specifiers);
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

  private followRenames(): void {
    const { list, draft } = this;
    const spell = once(() => createSpeller(list));
    const quoteOf = ({ start }: t.Node): string => (list.barrel.text[start!] === '"' ? '"' : findQuote(list.barrel));
    for (const [member, entry] of findRenames(list, this.missing, this.gone, (dead) => this.fits(dead))) {
      this.missing.delete(member);
      this.gone.delete(entry);
      draft.move(entry, member, list, (node) => printString(spell()(member), quoteOf(node)));
    }
  }

  private fits(entry: Entry<DeletedFile>): boolean {
    return this.template()?.fits(entry) ?? false;
  }

  /** Gives the entries that can go. */
  private removeGone(): Entry<DeletedFile>[] {
    const { list, draft } = this;
    return [...this.gone].filter((entry) => {
      const { specifier } = entry.owner;
      if (draft.options.keeps?.has(specifier)) return false;
      if (isReexport(entry) || this.fits(entry)) return true;
      const why =
        list.comment.form === undefined
          ? (this.replayed().why ?? 'it differs from the others, or other code uses it')
          : 'it is more than a re-export';
      draft.fail(pathsOf(entry)[0]!.node, `No file is at ${specifier} any more. Remove its entry by hand, as ${why}.`);
      return false;
    });
  }

  private write(gone: readonly Entry<DeletedFile>[]): void {
    const { list, draft } = this;
    const missing = [...this.missing].filter((member) => !draft.hasSettled(member, list));
    const template = missing.length > 0 ? this.template() : undefined;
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
  private warnOfComment(entry: Entry<DeletedFile>, nodes: readonly t.Node[]): void {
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
