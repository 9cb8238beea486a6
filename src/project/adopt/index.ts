// Plans the comments for the lists that a project keeps by hand. Nothing here writes.
import { reportOf, WildcardError } from '../../core/errors';
import { isDeclarationFile, isScriptFile, realPath, tryRead, withSlashes } from '../../core/fs';
import { isTest } from '../../core/resolve/files/unmeant';
import { hasComment, openListFile } from '../lists';
import { type SyncContext } from '../sync';
import { addComments } from './comments';
import { looksGenerated } from './generated';
import { type FoundList, ListFinder } from './lists';
import { listForgotten } from './unlisted';
import { dropUnsettled } from './verify';

export interface Adoption {
  /** Its real path. */
  readonly file: string;
  readonly before: string;
  readonly after: string;
  readonly lists: readonly FoundList[];
}

export interface AdoptionPlan {
  readonly adoptions: readonly Adoption[];
  /** The files that have a list, but look generated. */
  readonly generated: readonly string[];
  /** By file, why it can't be adopted. */
  readonly passedOver: ReadonlyMap<string, string>;
  /** What `sync` will warn of. */
  readonly warnings: readonly string[];
  /** The files that are to be excluded, though a list may have forgotten them. */
  readonly forgotten: readonly string[];
}

export interface AdoptionInput {
  readonly root: string;
  /** Every source of the project. */
  readonly sources: readonly string[];
  /** By each file to look at, the path that it was asked for by: its own, or a folder's. */
  readonly asked: ReadonlyMap<string, string>;
}

export async function planAdoption(
  { root, sources, asked }: AdoptionInput,
  context: SyncContext,
): Promise<AdoptionPlan> {
  const known = new Set(sources);
  const finder = new ListFinder();
  const found = new Map<string, Adoption>();
  const passedOver = new Map<string, string>();
  const generated: Set<string> = new Set();
  const unnamed: string[] = [];
  for (const [source, start] of asked) {
    const isNamed = source === start;
    const isCode =
      isScriptFile(source) && !isDeclarationFile(source) && !isTest(withSlashes(source.slice(start.length)));
    if (!isNamed && !isCode) continue;
    const possible = isNamed ? undefined : await finder.screen(source, context);
    if (possible?.size === 0) continue;
    const file = realPath(source);
    const isGenerated = !isNamed && looksGenerated(source, tryRead(source) ?? '', start, context.disk);
    try {
      const listFile = await openListFile(file, context);
      if (!listFile && isNamed)
        passedOver.set(file, "It is a compiler's output, so sync wouldn't read its comment. Adopt its source.");
      const lists = listFile ? finder.find(listFile, isNamed, possible) : [];
      if (!listFile || lists.length === 0) continue;
      if (!known.has(source) && !known.has(file))
        throw new WildcardError("sync wouldn't read its comment, as git ignores it, or it is outside this project.");
      found.set(file, { file, before: listFile.text, after: addComments(listFile, lists), lists });
      if (isGenerated) generated.add(file);
      if (!isNamed) unnamed.push(file);
    } catch (error) {
      if (!isGenerated) passedOver.set(file, reportOf(error).replace(`[BABEL] `, '').replace(`${file}: `, ''));
    }
  }
  for (const file of context.git.findMarkedGenerated(unnamed)) generated.add(file);
  const kept = [...found.values()].filter(({ file }) => !generated.has(file));
  const { dropped, ...settled } = await dropUnsettled(root, sources, kept, context);
  const lists = settled.adoptions.flatMap((adoption) => adoption.lists);
  const forgotten = listForgotten(lists, root, sources).filter((file) => !found.has(file) && !hasComment(file));
  return { ...settled, forgotten, generated: [...generated], passedOver: new Map([...passedOver, ...dropped]) };
}
