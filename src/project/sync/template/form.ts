// A form is a set of ready examples, from which a list starts while it has no entries of its own to copy.
import type * as t from '@babel/types';
import { nameOf } from '../../../core/exports/module';
import { isString } from '../../../core/guards';
import { derived } from '../../../core/lazy';
import { assignedExport, replacesExports, requiredBy } from '../../../core/parse/statements';
import { lettersOf } from '../../../core/resolve/members/choose-export';
import { predates } from '../read/compiler';
import { type Entry, pathsOf } from '../read/entries';
import { commentOptions } from '../read/file';
import type { List } from '../read/list';
import { hasNamedExports, holdsOnlyTypes, isPending, isReadable, type Member } from '../read/members';
import { passesOn } from '../read/places';
import { sequenceOf } from '../read/sequences';
import type { Template } from '.';
import type { Slot } from './pieces';
import { findQuote, printPieces } from './print';
import { createRun, type Neighbour, type Run } from './runs';
import { spellerOf } from './specifier';

const EXAMPLES = {
  load: 'import PATH',
  all: 'export * from PATH',
  allTypes: 'export type * from PATH',
  namespace: 'export * as KEY from PATH',
  value: 'export { NAME as KEY } from PATH',
  type: 'export type { NAME as KEY } from PATH',
  module: 'module.exports.KEY = require(PATH)',
  property: 'module.exports.KEY = require(PATH).NAME',
} as const;

type Example = keyof typeof EXAMPLES;

/** As an inline wildcard does, these pass on a file's types, and load it only if it has other code too. */
function chooseForTypes({ module, key, file }: Member, { listFile, lookup }: List): Example[] {
  const load: Example[] = lookup.summary(file).runs ? ['load'] : [];
  if (!listFile.script.isTypeScript) return load;
  // Under `shape=merge` and `import=*`, the usual line stays right if the file gains a value.
  if (key === undefined) return ['all'];
  if (!module.isType && module.importedName === '*') return ['namespace'];
  const alias: Example[] = module.isType && ![key, '*'].includes(module.importedName) ? ['type'] : [];
  return predates(listFile, '5.0') ? ['all', ...alias] : ['allTypes', ...alias, ...load];
}

/** A string says why none fits. */
function chooseExamples(member: Member, list: List): Example[] | string {
  const { module, file, key } = member;
  const { lookup, listFile, comment } = list;
  const name = module.importedName;
  if (comment.form === 'import') return ['load'];
  if (key === '__proto__' || (key === 'default' && comment.form === 'export')) return `its key would be "${key}"`;
  const summary = isReadable(member) && !isPending(member, listFile) ? lookup.summary(file) : undefined;
  if (comment.form === 'require') {
    const hasDefault = /^(module|compiled)$/.test(summary?.format ?? '') || summary?.values.has('default');
    return name === '*' || (name === 'default' && !hasDefault) ? ['module'] : ['property'];
  }

  if (summary?.failure) return `it doesn't parse: ${summary.failure}`;
  if (summary && holdsOnlyTypes(file, lookup)) return chooseForTypes(member, list);
  if (summary?.format === 'script') return 'it exports nothing';
  if (key === undefined) {
    const hasNames = isPending(member, listFile) || hasNamedExports(file, lookup);
    return hasNames ? ['all'] : 'it has no named export for "export *" to pass on';
  }
  if (module.missingExport) return `it has no default export, and no export named "${key}"`;
  if (name === '*') return ['namespace'];
  const isKnown = summary?.format === 'module' && !lookup.isOpen(file);
  return isKnown && !lookup.names(file).has(name) ? `it has no export "${name}"` : ['value'];
}

/** The statements by which an entry is listed. */
function listStatements({ references }: Entry, { use, listFile }: List): t.Node[] {
  const counting = references.filter((reference) => passesOn(reference, use, listFile));
  return [...new Set(counting.map(({ statement }) => statement))];
}

interface Style {
  readonly quote: string;
  readonly semicolon: string;
  readonly hasPaddedBraces: boolean;
  /** It writes `exports` for `module.exports`. */
  readonly isShort: boolean;
}

/** The list's own lines are the first to copy, then the file's other imports and exports. */
export const styleOf = derived((list: List): Style => {
  const { listFile } = list;
  const { body } = listFile.tree.program;
  const listed = list.listed.flatMap((entry) => listStatements(entry, list)).sort((a, b) => a.start! - b.start!);
  const isExportList = (node: t.Node): boolean => node.type === 'ExportNamedDeclaration' && !node.declaration;
  const others = body.filter((node) => ('source' in node && node.source) || isExportList(node) || assignedExport(node));
  const samples = [...listed, ...others].map(({ start, end }) => listFile.text.slice(start!, end!));
  return {
    quote: /(?:from|import|require\()\s*(['"])/.exec(samples[0] ?? '')?.[1] ?? findQuote(listFile),
    semicolon: (samples[0] ?? ';').endsWith(';') ? ';' : '',
    hasPaddedBraces: !/^(export|import) (type )?\{\S/.test(samples.find((sample) => /\{(?!\})/.test(sample)) ?? ''),
    isShort: !body.some(replacesExports) && samples.some((sample) => sample.startsWith('exports')),
  };
});

/** Puts a member's names into an example: `NAME as KEY` gives `default as Home`. */
export function fillExample(example: string, member: Member, list: List): string {
  const { quote, hasPaddedBraces, isShort } = styleOf(list);
  const { key = '', module } = member;
  const slots: Partial<Record<string, Slot>> = {
    PATH: { kind: 'path', value: spellerOf(list)(member) },
    JSON: { kind: 'string', value: 'json' },
    NAME: { kind: 'exportName', value: module.importedName },
    ' as KEY': { kind: 'exportName', value: key, joint: ' as ' },
    '.NAME': { kind: 'property', value: module.importedName },
    '.KEY': { kind: 'property', value: key },
  };
  const whole = module.isJson && example.endsWith('PATH') ? `${example} with { type: JSON }` : example;
  const padded = hasPaddedBraces ? whole : whole.replace(/(?<=\{) | (?=\})/g, '');
  const words = (isShort ? padded.replace('module.', '') : padded).split(/((?: as |\.)?[A-Z]{3,4})/);
  const pieces = words.map((word) => slots[word] ?? word);
  return printPieces(pieces, quote);
}

/** Whether a statement is one that the form may write for a key. It reads no member. */
export function isFormLine(node: t.Node, key: string | undefined, { comment, listFile }: List): boolean {
  if (comment.form === undefined) return false;
  if (comment.form === 'import') return node.type === 'ImportDeclaration';
  if (comment.form === 'require') {
    const assigned = assignedExport(node);
    const value = assigned?.value.type === 'MemberExpression' ? assigned.value.object : assigned?.value;
    return assigned?.key === key && requiredBy(value) !== undefined;
  }
  const options = commentOptions(comment, listFile);
  if (node.type === 'ExportAllDeclaration') return options.shape === 'merge' || node.exportKind === 'type';
  const [only, ...others] = node.type === 'ExportNamedDeclaration' && node.source ? node.specifiers : [];
  if (!only || others.length > 0 || options.shape === 'merge' || nameOf(only.exported) !== key) return false;
  const taken = ['default', key, options.import ?? ''].map(lettersOf);
  return only.type !== 'ExportSpecifier' || taken.includes(lettersOf(nameOf(only.local)));
}

/** Fewer entries than this don't show that a person writes them in another way. */
const LEAST_TO_DIFFER = 3;

/** Whether the form would have written most of a list's entries. Files of types have lines of their own, and don't count. */
export function followsForm(list: List): boolean {
  const others = list.listed.filter(
    ({ parts, owner }) =>
      !parts.some(({ node }) => isFormLine(node, owner.key, list)) && !holdsOnlyTypes(owner.file, list.lookup),
  );
  return list.listed.length < LEAST_TO_DIFFER || others.length * 2 <= list.listed.length;
}

function findRun(list: List): Run {
  const { form, last } = list.comment;
  const { program } = list.listFile.tree;
  // A line can't come before 'use client', nor before an assignment that replaces all the exports.
  const floor = (form === 'require' ? program.body.findLast(replacesExports) : undefined) ?? program.directives.at(-1);
  const neighbours = list.listed.flatMap((entry) => {
    const { specifier } = pathsOf(entry)[0]!;
    const statements = listStatements(entry, list).filter(({ start }) => start! >= (floor?.end ?? 0));
    return statements.map((node): Neighbour => ({ entry, nodes: [node], specifier, order: entry.owner.module.order }));
  });
  const run = createRun(list, sequenceOf(program)!, neighbours, form === 'import' ? 'loads' : 'none');
  return { ...run, start: floor && floor.end! > last.end! ? floor : last };
}

export function createFormTemplate(list: List): Template {
  const run = findRun(list);
  return {
    write(member) {
      const examples = chooseExamples(member, list);
      if (isString(examples)) return examples;
      const texts = examples.map((name) => fillExample(EXAMPLES[name], member, list) + styleOf(list).semicolon);
      return { additions: [{ run, texts, specifier: spellerOf(list)(member), order: member.module.order }] };
    },
    fits: ({ parts, owner }) => parts.length === 1 && isFormLine(parts[0]!.node, owner.key, list),
  };
}
