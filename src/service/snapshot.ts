// Stores the facts of many importers, which may share indexes.
import fs from 'node:fs';
import path from 'node:path';
import type { Cache } from '../core/cache';
import { ignoreAnyError } from '../core/errors';
import { type Dependencies, Disk, type SharedDependencies, tryRead, writeIfChanged } from '../core/fs';
import { crypto } from '../core/lazy';
import { printOptions } from '../core/options';
import type { FolderIndex } from '../core/resolve/folder-index';
import type { Analysis } from './analysis';
import { createFactCheck, type Fact, takeFacts, toDependencies, withExports } from './facts';

export interface Snapshot {
  readonly facts: readonly Fact[];
  /** The logs of its indexes, each with the number of bytes that it had by then. */
  readonly logs: readonly (readonly [name: string, size: number])[];
}

/** Many importers share an index, so its facts are stored once, in a log that grows as it reads more files. */
export class SnapshotStore {
  private readonly logs = new WeakMap<FolderIndex, { name: string; size: number; counts: Map<string, number> }>();

  constructor(
    private readonly folder: string,
    private readonly cache: Cache,
  ) {}

  /** `disk` is the one that the analysis read. There is none after an error, or where an option is a function. */
  take({ imports, dependencies, syntaxError, config }: Analysis, disk: Disk): Snapshot | undefined {
    if (syntaxError || imports.length === 0 || imports.some(({ status }) => status !== 'expanded')) return undefined;
    return ignoreAnyError(() => {
      let hasFunction = false;
      printOptions([config!.context.settings, config!.context.moduleResolver], () => (hasFunction = true));
      if (hasFunction) return undefined;
      const logs = [...dependencies.shared].map((index) => this.extendLog(index as FolderIndex));
      return { facts: takeFacts({ dependencies, disk }), logs };
    });
  }

  /** Returns a function that gives a snapshot's dependencies if they are all as they were at this moment. */
  createValidator(): (snapshot: Snapshot) => Dependencies | undefined {
    const holds = createFactCheck(this.cache);
    const logs = new Map<string, (SharedDependencies & { size: number }) | undefined>();
    const open = ([name, size]: Snapshot['logs'][number]): SharedDependencies | undefined => {
      if (!logs.has(name)) {
        const text = tryRead(path.join(this.folder, name)) ?? '';
        const facts = ignoreAnyError((): Fact[] => JSON.parse(`[${text}]`));
        const isCurrent = (): boolean => facts!.every(createFactCheck(this.cache));
        const log = facts?.every(holds) ? { dependencies: toDependencies(facts), isCurrent } : undefined;
        logs.set(name, log && { ...log, size: Buffer.byteLength(text) });
      }
      const log = logs.get(name);
      return log && log.size >= size ? log : undefined;
    };
    return ({ facts, logs: wanted }) => {
      const shared = wanted.flatMap((log) => open(log) ?? []);
      const isValid = shared.length === wanted.length && facts.every(holds);
      return isValid ? { ...toDependencies(facts), shared: new Set(shared) } : undefined;
    };
  }

  removeLogsExcept(kept: ReadonlySet<string>): void {
    for (const { name, real } of new Disk().peek(this.folder)) if (!kept.has(name)) fs.rmSync(real, { force: true });
  }

  /** If the log isn't as it was left, as when another process has removed it, a new one is begun. */
  private extendLog(index: FolderIndex): Snapshot['logs'][number] {
    const known = this.logs.get(index);
    const isWhole = known && ignoreAnyError(() => fs.statSync(path.join(this.folder, known.name)).size) === known.size;
    const { name, size, counts } = isWhole ? known : { name: crypto().randomUUID(), size: 0, counts: new Map() };
    const facts = takeFacts(index, counts).map((fact) => withExports(fact, index));
    const items = JSON.stringify(facts).slice(1, -1);
    const added = size > 0 && items !== '' ? `,${items}` : items;
    this.logs.delete(index);
    if (!isWhole) writeIfChanged(path.join(this.folder, name), added);
    // If it goes just now, what is written starts with a comma, and so doesn't parse.
    else if (added !== '') fs.appendFileSync(path.join(this.folder, name), added);
    const log = { name, size: size + Buffer.byteLength(added), counts };
    this.logs.set(index, log);
    return [name, log.size];
  }
}
