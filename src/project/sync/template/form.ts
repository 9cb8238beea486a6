// The ready templates, which a comment chooses by its form. They need no entry to copy, so a list can start from nothing.
import type * as t from '@babel/types';
import { WildcardError } from '../../../core/errors';
import { nameOf } from '../../../core/exports/module';
import { lettersOf } from '../../../core/resolve/members/choose-export';
import { commentOptions, settingsOf } from '../read/file';
import { type Entry, pathsOf } from '../read/entries';
import type { List } from '../read/list';
import { hasNamedExports, holdsOnlyTypes, isEmpty, isReadable, type Member } from '../read/members';
import { listOrders } from './order';
import { findQuote, isWord, printString } from './print';
import { sequenceOf } from '../read/sequences';
import { createSpeller } from './specifier';
import { assignedExport, replacesExports, requiredBy } from '../../../core/parse/statements';
import { predates } from '../read/compiler';
import type { Neighbour, Place, Template } from './template';

/** What a line does, before it is given the list's own quotes and semicolons. */
type Line =
  | { readonly kind: 'load' | 'all' | 'types' }
  | { readonly kind: 'named' | 'required'; readonly key: string; readonly name: string; readonly isType?: boolean };

/** As an inline wildcard does, these pass on a file's types, and load it only if it has other code too. */
function chooseTypeLines({ module, key, file }: Member, { barrel, lookup }: List): Line[] {
  const load: Line[] = lookup.summary(file).runs ? [{ kind: 'load' }] : [];
  if (!barrel.script.isTypeScript) return load;
  // Under `shape=merge` and `import=*`, the usual line stays right if the file gains a value.
  if (key === undefined) return [{ kind: 'all' }];
  if (!module.isType && module.importedName === '*') return [{ kind: 'named', key, name: '*' }];
  const hasAlias = module.isType && module.importedName !== '*' && module.importedName !== key;
  const alias: Line[] = hasAlias ? [{ kind: 'named', key, name: module.importedName, isType: true }] : [];
  return predates(barrel, '5.0') ? [{ kind: 'all' }, ...alias] : [{ kind: 'types' }, ...alias, ...load];
}

/** An empty file gets no line, and a string says why some other file can't have one. */
function chooseLines(member: Member, list: List, isPending: boolean): Line[] | string {
  const { module, file, key } = member;
  const [{ lookup }, { form }, name] = [list, list.comment, module.importedName];
  const summary = isReadable(member) && !isPending ? lookup.summary(file) : undefined;
  if (summary && isEmpty(file, lookup)) return [];
  const isTypes = summary && holdsOnlyTypes(file, lookup);
  if (form === 'import') return isTypes && !summary.runs ? [] : [{ kind: 'load' }];
  if (key === '__proto__' || (key === 'default' && form === 'export'))
    return `its key would be "${key}". Use another "case", or rename it`;
  if (form === 'require') {
    const isOwnDefault =
      name === 'default' && !/^(module|compiled)$/.test(summary?.format ?? '') && !summary?.values.has('default');
    return isTypes ? [] : [{ kind: 'required', key: key!, name: isOwnDefault ? '*' : name }];
  }

  if (summary?.failure)
    throw new WildcardError(
      `${module.path} doesn't parse: ${summary.failure}\nMend it, write its line by hand, or leave it out with "exclude".`,
    );
  if (isTypes) return chooseTypeLines(member, list);
  if (summary?.format === 'script') return 'it exports nothing';
  if (key === undefined)
    return isPending || hasNamedExports(file, lookup)
      ? [{ kind: 'all' }]
      : 'it has no named export for shape=merge to pass on';
  if (module.missingExport)
    return 'it has no default export, and no one export under its own name. Use import=* or shape=merge';
  const isKnown = summary?.format === 'module' && !lookup.isOpen(file);
  if (isKnown && name !== '*' && !lookup.names(file).has(name)) return `it has no export "${name}"`;
  return [{ kind: 'named', key, name }];
}

export interface LineStyle {
  readonly quote: string;
  readonly semicolon: string;
  /** What stands inside the braces of `{ a }`. */
  readonly padding: string;
  /** `exports` or `module.exports`. */
  readonly exportsName: string;
}

/** The statements by which an entry is listed. */
const listStatements = ({ mentions }: Entry, { passesOn }: List): t.Statement[] => [
  ...new Set(mentions.filter(passesOn).map(({ statement }) => statement)),
];

/** The comment's own listed lines are the first to copy, then the file's other imports and exports. */
export function readLineStyle(list: List): LineStyle {
  const { barrel } = list;
  const listed = list.listed.flatMap((entry) => listStatements(entry, list)).sort((a, b) => a.start! - b.start!);
  const others = barrel.script.ast.program.body.filter(
    (node) =>
      ('source' in node && node.source) ||
      (node.type === 'ExportNamedDeclaration' && !node.declaration) ||
      assignedExport(node),
  );
  const samples = [...listed, ...others].map(({ start, end }) => barrel.text.slice(start!, end!));
  const isReplaced = barrel.script.ast.program.body.some(replacesExports);
  return {
    quote: /(?:from|import|require\()\s*(['"])/.exec(samples[0] ?? '')?.[1] ?? findQuote(barrel),
    semicolon: (samples[0] ?? ';').endsWith(';') ? ';' : '',
    padding: /^(export|import) (type )?\{\S/.test(samples.find((sample) => /\{(?!\})/.test(sample)) ?? '') ? '' : ' ',
    exportsName: !isReplaced && samples.some((sample) => sample.startsWith('exports')) ? 'exports' : 'module.exports',
  };
}

/** What goes between the braces of a re-export. */
export function printExportSpecifier(name: string, key: string, { quote }: LineStyle): string {
  const print = (text: string): string => (isWord(text) ? text : printString(text, quote));
  return name === key ? print(key) : `${print(name)} as ${print(key)}`;
}

function printLine(line: Line, specifier: string, isJson: boolean | undefined, style: LineStyle): string {
  const { quote, padding } = style;
  const source = printString(specifier, quote);
  const from = source + (isJson ? ` with {${padding}type: ${printString('json', quote)}${padding}}` : '');
  const access = (key: string): string => (isWord(key) ? `.${key}` : `[${printString(key, quote)}]`);
  switch (line.kind) {
    case 'load':
      return `import ${from}`;
    case 'all':
      return `export * from ${from}`;
    case 'types':
      return `export type * from ${from}`;
    case 'required':
      return `${style.exportsName}${access(line.key)} = require(${source})${line.name === '*' ? '' : access(line.name)}`;
    case 'named': {
      if (line.name === '*') return `export * as ${printExportSpecifier(line.key, line.key, style)} from ${from}`;
      const names = padding + printExportSpecifier(line.name, line.key, style) + padding;
      return `export ${line.isType ? 'type ' : ''}{${names}} from ${from}`;
    }
  }
}

/** Returns a test of whether a statement is one that the form may write for a key. It reads no member. */
export function createLineTest({ comment, barrel }: List): (node: t.Node, key: string | undefined) => boolean {
  const options = commentOptions(comment, barrel);
  return (node, key) => {
    if (comment.form === 'import') return node.type === 'ImportDeclaration';
    if (comment.form === 'require') {
      const assigned = assignedExport(node);
      const value = assigned?.value.type === 'MemberExpression' ? assigned.value.object : assigned?.value;
      return assigned?.key === key && requiredBy(value) !== undefined;
    }
    if (node.type === 'ExportAllDeclaration') return options.shape === 'merge' || node.exportKind === 'type';
    const [only, ...others] = node.type === 'ExportNamedDeclaration' && node.source ? node.specifiers : [];
    if (!only || others.length > 0 || options.shape === 'merge' || nameOf(only.exported) !== key) return false;
    return (
      only.type !== 'ExportSpecifier' ||
      ['default', key, options.import ?? ''].map(lettersOf).includes(lettersOf(nameOf(only.local)))
    );
  };
}

function findPlace(list: List): Place {
  const { comment, barrel } = list;
  const { program } = barrel.script.ast;
  // A line can't come before 'use client', nor before an assignment that replaces all the exports.
  const floor =
    (comment.form === 'require' ? program.body.findLast(replacesExports) : undefined) ?? program.directives.at(-1);
  const neighbours = list.listed.flatMap((entry) =>
    listStatements(entry, list).map((node): Neighbour => {
      const specifier = pathsOf(entry)[0]!.specifier;
      return { entry, nodes: [node], specifier, order: entry.owner.module.order, label: '' };
    }),
  );
  return {
    sequence: sequenceOf(program)!,
    neighbours: neighbours
      .filter(({ nodes }) => nodes[0].start! >= (floor?.end ?? 0))
      .sort((a, b) => a.nodes[0].start! - b.nodes[0].start!),
    orders: listOrders(comment.form === 'import' || settingsOf(comment, barrel).sortBy !== undefined),
    share: 1,
    start: floor && floor.end! > comment.last.end! ? floor : comment.last,
  };
}

/** `pending` are the inner barrels whose new lines aren't on disk. */
export function createReadyTemplate(list: List, pending: ReadonlySet<string>): Template {
  const [place, style, spell, isLine] = [
    findPlace(list),
    readLineStyle(list),
    createSpeller(list),
    createLineTest(list),
  ];
  return {
    write(member) {
      const { file, module } = member;
      const lines = chooseLines(member, list, pending.has(file));
      if (typeof lines === 'string') return { why: lines };
      const specifier = spell(member);
      const texts = lines.map((line) => printLine(line, specifier, module.isJson, style) + style.semicolon);
      return { additions: texts.length === 0 ? [] : [{ place, texts, specifier, order: module.order, label: '' }] };
    },
    fits: ({ parts, owner }) => parts.length === 1 && isLine(parts[0]!.node, owner.key),
  };
}
