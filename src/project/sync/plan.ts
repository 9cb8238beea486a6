// Works out a barrel's new text. Nothing here writes.
import path from 'node:path';
import type * as t from '@babel/types';
import { WildcardError } from '../../core/errors';
import type { Exports } from '../../core/exports';
import { nameOf } from '../../core/exports/module';
import { isInside, isScriptFile, lineEndOf, relativePath, splitName, withoutScriptExtension } from '../../core/fs';
import { babelCore } from '../../core/lazy';
import { optionsOf, readQuery } from '../../core/options';
import { NodeError } from '../../core/parse/syntax';
import { findModule } from '../../core/resolve/base/modules';
import { decodeSpecifier, isForeign, splitSpecifier } from '../../core/resolve/glob/specifier';
import type { Wildcard } from '../../core/resolve/wildcard';
import { type Barrel, framed, type SyncContext } from './barrel';
import type { WildcardComment } from './comments';
import { isAsWritten, mayExist, predictDeadKey, readPaths } from './dead-lines';
import { BarrelEditor, isSortedByPath } from './edit';
import { findHazards } from './hazards';
import { holdsOnlyTypes, listBarrelMembers, type Member, shapeLines } from './members';
import { chooseSpecifier, printExportSpecifier, printLine, readLineStyle } from './print';
import { exportedBy, type Line } from './statements';

export interface PlanOptions extends SyncContext {
  /** The inner barrels whose new lines aren't on disk. */
  readonly pending: ReadonlySet<string>;
  /** A watcher's rule for a dead line. `isAsWritten` says that the line would come back the same if its file did. */
  mayRemove?(specifier: string, isAsWritten: boolean): boolean;
  /** A watcher's memory of the `export type *` lines whose files held only types. */
  readonly typeLines?: Set<string>;
}

export interface BarrelPlan {
  readonly text: string;
  /** Paths from the barrel's folder. */
  readonly added: string[];
  /** Specifiers. */
  readonly removed: string[];
  readonly mended: string[];
  readonly warnings: string[];
}

type Resolved = readonly [WildcardComment, Wildcard];

class Planner {
  private readonly plan: Omit<BarrelPlan, 'text'> = { added: [], removed: [], mended: [], warnings: [] };
  private readonly editor: BarrelEditor;
  /** By specifier, the file that it leads to. */
  private readonly files = new Map<string, string | undefined>();
  private readonly removed = new Set<t.Node>();
  /** What this run has added: each file with how it is listed, and each key with its file. */
  private readonly addedFiles: { file: string; form: WildcardComment['form']; key?: string; isStar: boolean }[] = [];

  constructor(
    private readonly barrel: Barrel,
    private readonly options: PlanOptions,
  ) {
    this.editor = new BarrelEditor(barrel);
  }

  private findFile(specifier: string): string | undefined {
    if (!this.files.has(specifier) && !isForeign(specifier)) {
      const find = (typed: string): string | undefined => findModule(typed, this.barrel.context, this.options.disk);
      this.files.set(specifier, find(specifier) ?? find(decodeSpecifier(splitSpecifier(specifier).path)));
    }
    return this.files.get(specifier);
  }

  run(comments: readonly Resolved[]): BarrelPlan {
    const each = (action: (...resolved: Resolved) => void): void => {
      for (const [comment, wildcard] of comments) {
        try {
          action(comment, wildcard);
        } catch (error) {
          throw error instanceof WildcardError && !(error instanceof NodeError)
            ? new NodeError(comment.node, error.message)
            : error;
        }
      }
    };
    each((comment, wildcard) => this.removeDead(comment, wildcard));
    each((comment, wildcard) => this.addMissing(comment, wildcard));
    const text = this.editor.finish(lineEndOf(this.barrel.text));
    const hazards = comments[0]
      ? findHazards(this.barrel, text, comments[0][1].exports!, (it) => this.findFile(it))
      : [];
    const warnings = this.barrel.context.settings.quiet ? [] : [...new Set([...this.plan.warnings, ...hazards])];
    return { ...this.plan, warnings, text };
  }

  private get lines(): Line[] {
    return this.barrel.lines.filter(({ node }) => !this.removed.has(node));
  }

  private shown(file: string): string {
    return relativePath(path.dirname(this.barrel.file), file);
  }

  /** The same for a file's variants for each platform, and for a source and the script that it was compiled to. */
  private identify(file: string): string {
    const { settings, host } = this.barrel.context;
    const { stem, ext } = splitName(withoutScriptExtension(file));
    return isScriptFile(file) && (settings.platforms ?? host.platforms)?.includes(ext)
      ? stem
      : withoutScriptExtension(file);
  }

  private removeDead(comment: WildcardComment, wildcard: Wildcard): void {
    const { barrel, options } = this;
    const settings = optionsOf(barrel.context.settings, readQuery(splitSpecifier(comment.specifier).query).settings);
    const kind = settings.shape === 'merge' ? 'merge' : settings.import === '*' ? 'whole' : 'named';
    // The order of bare imports matters, and a line comes back to the same place only among sorted ones, or at the end.
    const bare = barrel.lines.filter((it) => it.isRemovable && !it.exports).map((it) => ({ ...it, order: 0 }));
    for (const line of this.lines.filter((it) => this.findFile(it.specifier) === undefined)) {
      const paths = readPaths(line.specifier, barrel, options.disk);
      if (paths.some((it) => mayExist(it, options.disk))) continue;
      const key = paths.map((it) => predictDeadKey(it, wildcard, barrel, options)).find((it) => it !== undefined);
      if (key === undefined) continue;
      const keepsPlace = comment.form !== 'import' || isSortedByPath(bare) || bare.at(-1)?.node === line.node;
      const isSame =
        options.typeLines?.has(`${barrel.file}\0${line.specifier}`) ||
        (keepsPlace && isAsWritten(line, key, comment, kind));
      if (!line.isRemovable)
        this.plan.warnings.push(`No file is at ${line.specifier} any more. Remove its import by hand.`);
      else if (options.mayRemove?.(line.specifier, isSame) ?? true) {
        this.editor.remove(line.node);
        this.removed.add(line.node);
        this.plan.removed.push(line.specifier);
      }
    }
  }

  private addMissing(comment: WildcardComment, wildcard: Wildcard): void {
    const { barrel, options } = this;
    const lookup = wildcard.exports!;
    const members = listBarrelMembers(comment, wildcard, barrel);
    const findLines = this.indexLines(comment, lookup);
    const isAdded = (file: string): boolean =>
      this.addedFiles.some((it) => it.file === file && (comment.form === 'import' || it.form !== 'import'));
    const found = members.map((member) => ({ member, lines: findLines(member) }));
    const listed = found
      .flatMap(({ member, lines }) => lines.map((line) => ({ ...line, order: member.module.order })))
      .sort((a, b) => a.node.start! - b.node.start!);
    const style = readLineStyle(barrel, comment, listed);

    const additions = found.flatMap(({ member, lines }) => {
      const { module, file, key } = member;
      for (const line of lines) this.review(line, member, lookup, (name) => printExportSpecifier(name, key!, style));
      if (lines.length > 0 || isAdded(file)) return [];
      const shapes = shapeLines(member, comment, barrel, lookup, options.pending.has(file));
      if (typeof shapes === 'string')
        this.plan.warnings.push(`${module.path} gets no line, as ${shapes}. To leave it out, use "exclude".`);
      if (typeof shapes === 'string' || shapes.length === 0) return [];
      if (key !== undefined && shapes.some((it) => 'key' in it)) this.assertFree(key, member, lookup);
      this.addedFiles.push({ file, form: comment.form, key, isStar: /^(all|types)$/.test(shapes[0]!.kind) });
      this.plan.added.push(module.path);
      const specifier = chooseSpecifier(module, barrel, style, options.disk);
      return shapes.map((shape) => ({
        specifier,
        order: module.order,
        text: printLine(shape, specifier, module.isJson, style),
      }));
    });
    this.editor.add(comment, listed, additions, style);
  }

  /** Returns a function that finds the lines by which a member is listed. */
  private indexLines({ form }: WildcardComment, lookup: Exports): (member: Member) => Line[] {
    const byFile = new Map<string, Line[]>();
    for (const line of this.lines.filter((it) => (form === 'import' ? it.loads : it.exports))) {
      // Where the system ignores case, a path in another case still loads its file.
      const paths = (): string[] =>
        readPaths(line.specifier, this.barrel, this.options.disk).filter((it) => mayExist(it, this.options.disk));
      const target = this.findFile(line.specifier);
      for (const id of target ? [this.identify(target)] : paths().map((it) => this.identify(it).toLowerCase()))
        byFile.set(id, [...(byFile.get(id) ?? []), line]);
    }
    const linesTo = (file: string): Line[] =>
      byFile.get(this.identify(file)) ?? byFile.get(this.identify(file).toLowerCase()) ?? [];
    return ({ file, covers, module }) => {
      const own = linesTo(file);
      if (own.length > 0 || !module.below.includes('/') || !isScriptFile(file)) return own;
      if (covers.length > 0) return covers.every((it) => linesTo(it).length > 0) ? covers.flatMap(linesTo) : [];
      if (form === 'import' || !/^index\./.test(path.basename(file))) return [];
      // A line that reaches past a folder's index, to a file that the index loads, re-exports part of the index.
      const isWithin = (it: string): boolean => isInside(path.dirname(file), it);
      return [...byFile.values()].flat().filter((line) => {
        const target = this.findFile(line.specifier);
        return target !== undefined && isWithin(target) && lookup.loads(file, target, isWithin);
      });
    };
  }

  /** Mends a listed line if it exports the member's key by a name that the file no longer has. */
  private review(
    line: Line,
    { module, file, key }: Member,
    lookup: Exports,
    print: (importedName: string) => string,
  ): void {
    const { node, specifier } = line;
    if (
      node.type === 'ExportAllDeclaration' &&
      node.exportKind === 'type' &&
      this.options.typeLines &&
      holdsOnlyTypes(file, lookup)
    )
      this.options.typeLines.add(`${this.barrel.file}\0${specifier}`);
    const named =
      node.type === 'ExportNamedDeclaration' && node.source
        ? node.specifiers.find((it) => nameOf(it.exported) === key)
        : undefined;
    if (named?.type !== 'ExportSpecifier' || this.findFile(line.specifier) !== file || !isScriptFile(file)) return;
    const name = nameOf(named.local);
    if (name === module.importedName && !module.missingExport) return;
    if (
      lookup.summary(file).format !== 'module' ||
      lookup.names(file).has(name) ||
      (name !== 'default' && lookup.isOpen(file))
    )
      return;
    if (module.missingExport || module.isType || !lookup.names(file).has(module.importedName))
      return void this.plan.warnings.push(
        `${module.path} no longer exports "${name}", and has no other export that fits "${key}".`,
      );
    this.editor.replace(named, (named.exportKind === 'type' ? 'type ' : '') + print(module.importedName));
    this.plan.mended.push(specifier);
  }

  private starredFiles(): string[] {
    const stars = this.lines.filter(({ node }) => node.type === 'ExportAllDeclaration');
    return [
      ...stars.flatMap((it) => this.findFile(it.specifier) ?? []),
      ...this.addedFiles.filter((it) => it.isStar).map((it) => it.file),
    ];
  }

  private assertFree(key: string, { module, file }: Member, lookup: Exports): void {
    const statement = this.barrel.script.ast.program.body.find(
      (it) => !this.removed.has(it) && exportedBy(it, babelCore().types).includes(key),
    );
    const isOther = (other: string): boolean =>
      isScriptFile(other) && lookup.origins(other, key).some((it) => !it.isType && it.file !== file);
    const other = this.addedFiles.find((it) => it.key === key && !it.isStar)?.file ?? this.starredFiles().find(isOther);
    if (!statement && other === undefined) return;
    const message = `${module.path} would be exported as "${key}", which this file already exports${other ? ` from ${this.shown(other)}` : ''}. Rename one, write its line by hand, or leave it out with "exclude".`;
    throw statement ? new NodeError(statement, message) : new WildcardError(message);
  }
}

export function planBarrel(barrel: Barrel, comments: readonly Resolved[], options: PlanOptions): BarrelPlan {
  return framed(barrel.script, () => new Planner(barrel, options).run(comments));
}
