// What a file exports once its re-exports are followed. No step recurses, so a long chain ends as a circle does.
import type { Disk } from '../fs';
import type { Babel } from '../lazy';
import { type ExportSource, readExportSource } from './source';
import { type Binding, type Summary, UNKNOWN } from './summary';

/** Where an export is defined. */
export interface Origin {
  /** A file, or the specifier of a module that can't be found. */
  readonly file: string;
  /** A name that the file exports it under. */
  readonly name: string;
  /** The same for all the exports that are one binding. */
  readonly id: string;
  readonly isType: boolean;
  /** How many re-exports lie between the file that was asked and the definition. */
  readonly distance: number;
}

/** Finds the file that a specifier in a file names. For a wildcard, it gives the module that that stands for. */
export type Follow = (specifier: string, from: string) => string | Summary | undefined;

/** Looks up what files export. It remembers each answer, and notes each file that it reads as a dependency. */
export class Exports {
  private readonly sources = new Map<string, ExportSource>();
  private readonly wildcards = new Map<string, Summary>();
  private readonly targets = new Map<string, string | undefined>();

  constructor(
    readonly babel: () => Babel,
    readonly disk: Disk,
    private readonly follow: Follow,
  ) {}

  source(file: string): ExportSource {
    let source = this.sources.get(file);
    if (!source) this.sources.set(file, (source = readExportSource(file, this.disk.cache)));
    this.disk.dependencies.files.add(file);
    return source;
  }

  /** Reads these files again, if it has read them before. It says whether every answer so far still holds. */
  refresh(files: Iterable<string> = this.sources.keys()): boolean {
    let holds = true;
    for (const file of files) {
      const before = this.sources.get(file);
      if (!before) continue;
      const now = readExportSource(file, this.disk.cache);
      holds &&= now === before || before.hasSameExports(now, this.babel());
      if (holds) this.sources.set(file, now);
    }
    return holds;
  }

  /** Words that include every name that a file exports, if that name is a plain word. Few files are parsed for it. */
  possibleNames(start: string): Set<string> {
    const [names, files] = [new Set<string>(), new Set([start])];
    for (const file of files) {
      const words = this.wildcards.has(file) ? undefined : this.source(file).words();
      const { values, types, stars } = words ? UNKNOWN : this.summary(file);
      for (const name of words ?? [...values.keys(), ...types.keys()]) names.add(name);
      for (const { from } of stars) files.add(this.target(from, file) ?? start);
    }
    return names;
  }

  summary(file: string): Summary {
    return this.wildcards.get(file) ?? this.source(file).summary(this.babel());
  }

  /** The bindings that a file gives under a name: none, a value, a type or both. More are ambiguous. */
  origins(start: string, wanted: string): Origin[] {
    if (!this.mayExport(start, wanted)) return [];
    const found = new Map<string, Origin>();
    const seen = new Set<string>();
    const queue = [{ file: start, name: wanted, isType: false, distance: 0 }];
    const add = (origin: Origin): void => {
      if (!found.has(`${origin.isType}${origin.id}`)) found.set(`${origin.isType}${origin.id}`, origin);
    };

    const follow = (binding: Binding, at: Omit<Origin, 'id'>): void => {
      if ('local' in binding) return add({ ...at, id: `${at.file}\0${binding.local}` });
      const { from, imported } = binding;
      const target = this.target(from, at.file);
      const next = { file: target ?? from, name: imported, isType: at.isType, distance: at.distance + 1 };
      // A file that re-exports a name is believed, even if the exports of the module that it names can't be read.
      if (target !== undefined && imported !== '*' && this.gives(target, imported)) queue.push(next);
      else add({ ...next, id: `${next.file}\0${imported}` });
    };

    for (const at of queue) {
      const { file, name, isType, distance } = at;
      if (seen.size === seen.add(`${isType}${file}\0${name}`).size || !this.mayExport(file, name)) continue;
      const { values, types, stars } = this.summary(file);
      const [value, type] = [values.get(name), types.get(name)];
      if (value) follow(value, at);
      if (type) follow(type, { ...at, isType: true });
      if (value || name === 'default') continue;
      for (const star of stars) {
        const target = this.target(star.from, file);
        if (target !== undefined)
          queue.push({ file: target, name, isType: isType || star.typesOnly, distance: distance + 1 });
      }
    }
    return [...found.values()];
  }

  /** Every name that can be seen, of a value or a type. */
  names(start: string): Set<string> {
    const names = new Set<string>();
    for (const file of this.starred(start).files) {
      const { values, types } = this.summary(file);
      for (const name of [...values.keys(), ...types.keys()]) if (name !== 'default' || file === start) names.add(name);
    }
    return names;
  }

  /** Whether it has an `export *` of a module whose names can't all be seen. */
  isOpen(start: string): boolean {
    const { files, lost } = this.starred(start);
    return lost || [...files].slice(1).some((file) => !/^(module|script)$/.test(this.summary(file).format));
  }

  passesOn(start: string, other: string): boolean {
    return this.starred(start).files.has(other);
  }

  /** Whether loading one file loads another, by way of files that pass a test. */
  loads(start: string, goal: string, within: (file: string) => boolean): boolean {
    const files = new Set([start]);
    for (const file of files) {
      for (const specifier of this.summary(file).loads) {
        const target = this.target(specifier, file);
        if (target === goal) return true;
        if (target !== undefined && within(target)) files.add(target);
      }
    }
    return false;
  }

  private mayExport(file: string, name: string): boolean {
    return this.wildcards.has(file) || this.source(file).mayExport(name);
  }

  private gives(file: string, name: string): boolean {
    const { format, values, types } = this.summary(file);
    return values.has(name) || types.has(name) || (format === 'module' && this.names(file).has(name));
  }

  /** A file, and all that its `export *` lead to. */
  private starred(start: string): { files: Set<string>; lost: boolean } {
    const files = new Set([start]);
    let lost = false;
    for (const file of files) {
      for (const { from, typesOnly } of this.summary(file).stars) {
        const target = this.target(from, file);
        if (target !== undefined) files.add(target);
        else lost ||= !typesOnly;
      }
    }
    return { files, lost };
  }

  /** The file that a specifier in a file leads to. */
  target(specifier: string, from: string): string | undefined {
    // The specifiers in a wildcard's summary are file paths already.
    if (this.wildcards.has(from)) return specifier;
    const id = `${from}\0${specifier}`;
    if (this.targets.has(id)) return this.targets.get(id);
    // A re-export may lead back to the wildcard that is being resolved. Until it is resolved, it counts as not found.
    this.targets.set(id, undefined);
    const found = this.follow(specifier, from);
    if (typeof found === 'object') this.wildcards.set(id, found);
    this.targets.set(id, typeof found === 'object' ? id : found);
    return this.targets.get(id);
  }
}
