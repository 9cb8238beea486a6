// The changes that a file's lists ask for, gathered in one editor, and all that is to be said about them.
import type * as t from '@babel/types';
import { groupBy } from '../../../core/guards';
import { NodeError } from '../../../core/parse/syntax';
import type { ListFile, SyncContext } from '../read/file';
import { Editor } from './splice';
import { type Entry, pathsOf } from '../read/entries';
import { isDeleted, type List } from '../read/list';
import type { Member } from '../read/members';
import { findSorted } from '../template/order';
import { listVariables } from '../template/pieces';
import type { Addition, Neighbour, Place } from '../template/template';

export interface PlanOptions extends SyncContext {
  /** The inner barrels whose new lines aren't on disk. */
  readonly pending: ReadonlySet<string>;
  /** Nobody asked for this run. `typeFiles` is the watcher's memory of the members that have held only types. */
  readonly watcher?: { readonly typeFiles: Set<string> };
  /** The specifiers of dead entries, and of dead names, that are to stay. */
  readonly keeps?: ReadonlySet<string>;
  /** Do nothing but this. */
  readonly only?: { readonly action: 'remove' | 'add'; readonly specifiers: ReadonlySet<string> };
}

export interface Added {
  readonly member: Member;
  readonly list: List;
  readonly additions: readonly Addition[];
  readonly size?: number;
}

export class Draft {
  readonly editor: Editor;
  readonly errors: string[] = [];
  readonly warnings: string[] = [];
  /** What a watcher has left for `sync` to do. */
  readonly notices: string[] = [];
  readonly added: Added[] = [];
  readonly moved: (Added & { readonly from: string })[] = [];
  /** Specifiers. */
  readonly removed: string[] = [];
  readonly mended: string[] = [];
  /** The variables of the entries that go. */
  readonly freed = new Set<string>();
  /** By file, why a form gives it no line. */
  readonly passedOver = new Map<string, string>();
  /** Several comments may match one file, so these note what has been done: paths, dead names, files and texts. */
  private readonly settledNodes = new Set<t.Node>();
  private readonly settledFiles = new Map<string, 'added' | 'moved'>();
  private readonly written = new Map<t.Node, Set<string>>();
  private readonly replacing = new Set<Addition>();

  constructor(
    readonly barrel: ListFile,
    readonly options: PlanOptions,
  ) {
    this.editor = new Editor(barrel);
  }

  isSettled(entry: Entry): boolean {
    return pathsOf(entry).some(({ node }) => this.settledNodes.has(node));
  }

  /** A file that another comment lists needs no bare import, but may need a second export. */
  hasSettled({ file }: Member, { comment }: List): boolean {
    const settled = this.settledFiles.get(file);
    return settled === 'moved' || (settled === 'added' && comment.form === 'import');
  }

  /** With `isOnce`, a node that has had its say is passed over. */
  fail(node: t.Node, message: string, isOnce = false): void {
    if (isOnce && this.settledNodes.has(node)) return;
    this.settledNodes.add(node);
    this.errors.push(this.barrel.script.frame(new NodeError(node, message)));
  }

  passOver({ file, module }: Member, why: string): void {
    this.passedOver.set(file, `${module.path} gets no line, as ${why}. To leave it out, use "exclude".`);
  }

  mend(node: t.ExportSpecifier, text: string, specifier: string): void {
    if (this.settledNodes.has(node.local)) return;
    this.settledNodes.add(node.local);
    this.editor.replace(node, text);
    this.mended.push(specifier);
  }

  move(entry: Entry, member: Member, list: List, printPath: (node: t.Node) => string): void {
    for (const { node } of pathsOf(entry)) {
      this.settledNodes.add(node);
      this.editor.replace(node, printPath(node));
    }
    for (const name of listVariables(entry)) this.freed.add(name);
    this.settledFiles.set(member.file, 'moved');
    this.moved.push({ member, list, additions: [], from: pathsOf(entry)[0]!.specifier });
  }

  /** Removes an entry, and gives the nodes that go. Where its place matters, a `successor`'s parts take it. */
  remove(entry: Entry, successor: readonly Addition[] = []): t.Node[] {
    const replaced = new Set<t.Node>();
    for (const addition of successor) {
      const { place, texts } = addition;
      const own = place.neighbours.find((neighbour) => neighbour.entry === entry)?.nodes;
      const others = place.neighbours.filter((neighbour) => neighbour.entry !== entry);
      const keepsPlace = place.isOrdered || others.length === 0 || !findSorted(others, place.orders, place.share);
      if (!keepsPlace || own?.length !== texts.length) continue;
      own.forEach((node, at) => this.editor.replace(node, texts[at]!, place.sequence));
      own.forEach((node) => replaced.add(node));
      this.replacing.add(addition);
    }
    const parts = entry.parts.filter(({ node }) => !replaced.has(node));
    for (const { sequence, node } of parts) this.editor.remove(sequence, node);
    for (const { node } of pathsOf(entry)) this.settledNodes.add(node);
    for (const name of listVariables(entry)) this.freed.add(name);
    this.removed.push(pathsOf(entry)[0]!.specifier);
    return parts.map(({ node }) => node);
  }

  add(list: List, entries: readonly Omit<Added, 'list'>[]): void {
    const fresh = entries.flatMap(({ member, additions, size }) => {
      const own = additions.filter((addition) => this.isNew(addition, member));
      return own.length === 0 ? [] : { member, list, additions: own, size };
    });
    for (const entry of fresh) {
      this.added.push(entry);
      this.settledFiles.set(entry.member.file, 'added');
    }
    const additions = fresh.flatMap((entry) => entry.additions).filter((addition) => !this.replacing.has(addition));
    for (const [place, own] of groupBy(additions, (addition) => addition.place)) this.place(place, own, list);
  }

  private isNew({ place, texts }: Addition, { file }: Member): boolean {
    const known = this.written.get(place.sequence.node) ?? new Set();
    this.written.set(place.sequence.node, known);
    const id = [file, ...texts].join('\0');
    const isNew = !known.has(id);
    known.add(id);
    return isNew;
  }

  /** Each goes to its sorted place if the neighbours are sorted, and else after the last of them. */
  private place(
    { sequence, neighbours: all, orders, share, isSpaced, start }: Place,
    additions: readonly Addition[],
    list: List,
  ): void {
    const isThere = ({ entry, nodes }: Neighbour): boolean =>
      !isDeleted(entry.owner as Member) && !this.editor.isRemoved(sequence, nodes[0]);
    const neighbours = all.filter(isThere);
    const sorted = findSorted(neighbours, orders, share);
    // With every other entry gone, a statement can still take the place of one.
    const last =
      neighbours.at(-1)?.nodes.at(-1) ?? start ?? (sequence.separator === '' ? all.at(-1)?.nodes.at(-1) : undefined);
    if (!last)
      return this.fail(
        list.comment.node,
        'Every entry goes, so the new ones have none to stand beside. Write one by hand.',
      );
    for (const addition of sorted ? additions.toSorted(sorted.compare) : additions) {
      const previous = sorted?.findPrevious(addition);
      const next = sorted && !previous ? neighbours[0]?.nodes[0] : undefined;
      const anchor = next ?? previous?.nodes.at(-1) ?? last;
      this.editor.insert({ sequence, anchor, side: next ? 'before' : 'after', isSpaced }, addition.texts);
    }
  }
}
