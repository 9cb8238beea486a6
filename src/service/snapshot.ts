// What an analysis saw on disk, in a form that a later process can check without parsing the importer again.
import fs from 'node:fs';
import path from 'node:path';
import type { Cache } from '../core/cache';
import { ignoreAnyError, ignoreUserError } from '../core/errors';
import { DEPENDENCY_KINDS, DependencyQueue, Disk, emptyDependencies, hash, tryRead, writeIfChanged } from '../core/fs';
import type { Dependencies, SharedDependencies } from '../core/fs';
import { crypto } from '../core/lazy';
import type { FolderIndex } from '../core/resolve/folder-index';
import type { Analysis } from './analysis';
import { loadParser } from './service';

/** A dependency, and the digest of its listing or its text, or its kind. A member's text is kept whole. */
type Fact = readonly [kind: (typeof DEPENDENCY_KINDS)[number], target: string, state: string, text?: string];

export interface Snapshot {
  readonly facts: readonly Fact[];
  /** The names of the logs of its indexes. */
  readonly logs: readonly string[];
}

function describe(kind: Fact[0], target: string, disk: Disk): string {
  if (kind === 'existence') return disk.kind(target);
  return hash((kind === 'folders' ? JSON.stringify(ignoreUserError(() => disk.peek(target))) : tryRead(target)) ?? '');
}

const listFacts = (dependencies: Dependencies, toFact: (kind: Fact[0], target: string) => Fact): Fact[] =>
  DEPENDENCY_KINDS.flatMap((kind) => [...dependencies[kind]].map((target) => toFact(kind, target)));

function toDependencies(facts: readonly Fact[]): Dependencies {
  const dependencies = emptyDependencies();
  for (const [kind, target] of facts) dependencies[kind].add(target);
  return dependencies;
}

/** Many importers share an index, so its facts are stored once, in a log that grows as it reads more files. */
export class SnapshotStore {
  private readonly queue = new DependencyQueue();
  private readonly logs = new WeakMap<FolderIndex, string>();

  constructor(
    private readonly folder: string,
    private readonly cache: Cache,
  ) {}

  /** `disk` is the one that the analysis read. There is no snapshot where the user's own function chose the members. */
  take({ imports, dependencies }: Analysis, disk: Disk): Snapshot | undefined {
    const indexes = [...dependencies.shared] as FolderIndex[];
    if (imports.length === 0 || indexes.some((index) => index.hasCallbacks)) return undefined;
    const facts = listFacts(dependencies, (kind, target) => [kind, target, describe(kind, target, disk)]);
    return ignoreAnyError(() => ({ facts, logs: indexes.map((index) => this.extendLog(index)) }));
  }

  /** Returns a function that gives a snapshot's dependencies if they are all as they were at this moment. */
  createValidator(): (snapshot: Snapshot) => Dependencies | undefined {
    const holds = this.createCheck();
    const logs = new Map<string, SharedDependencies | undefined>();
    const open = (name: string): SharedDependencies | undefined => {
      if (!logs.has(name)) {
        const facts = ignoreAnyError((): Fact[] => JSON.parse(`[${fs.readFileSync(path.join(this.folder, name))}]`));
        const isCurrent = (): boolean => facts!.every(this.createCheck());
        logs.set(name, facts?.every(holds) ? { dependencies: toDependencies(facts), isCurrent } : undefined);
      }
      return logs.get(name);
    };
    return ({ facts, logs: names }) => {
      const shared = names.flatMap((name) => open(name) ?? []);
      const isValid = shared.length === names.length && facts.every(holds);
      return isValid ? { ...toDependencies(facts), shared: new Set(shared) } : undefined;
    };
  }

  removeLogsExcept(kept: ReadonlySet<string>): void {
    for (const { name, real } of new Disk().peek(this.folder)) if (!kept.has(name)) fs.rmSync(real, { force: true });
  }

  private createCheck(): (fact: Fact) => boolean {
    const [disk, states] = [new Disk(this.cache), new Map<string, string>()];
    return ([kind, target, state, text]) => {
      if (text !== undefined) return tryRead(target) === text || loadParser().hasSameExports(target, text, this.cache);
      if (!states.has(kind + target)) states.set(kind + target, describe(kind, target, disk));
      return states.get(kind + target) === state;
    };
  }

  private extendLog(index: FolderIndex): string {
    const unseen = this.queue.take({ ...emptyDependencies(), shared: new Set([index]) });
    const facts = listFacts(unseen, (kind, target) => {
      const text = kind === 'files' ? index.lookup.source(target).text : undefined;
      return text === undefined ? [kind, target, describe(kind, target, index.disk)] : [kind, target, '', text];
    });
    const [known, items] = [this.logs.get(index), JSON.stringify(facts).slice(1, -1)];
    const name = known ?? crypto().randomUUID();
    this.logs.set(index, name);
    if (known === undefined) writeIfChanged(path.join(this.folder, name), items);
    // Another process may have removed the log. What is written then starts with a comma, and so doesn't parse.
    else if (items !== '') fs.appendFileSync(path.join(this.folder, name), `,${items}`);
    return name;
  }
}
