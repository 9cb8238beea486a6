// The syntax that a project's TypeScript refuses, by its version or its options.
import path from 'node:path';
import type * as t from '@babel/types';
import { typeKindOf } from '../../../core/exports/module';
import { isTypeScriptFile } from '../../../core/fs';
import { derived } from '../../../core/lazy';
import { stringOf } from '../../../core/parse/syntax';
import { isBefore, readVersion } from '../../../service';
import { findTypeScript } from '../../dts/tsconfig';
import { allowsTsExtensions } from '../../import-style';
import type { ListFile } from './file';

/** Whether TypeScript checks a file. */
export const isChecked = ({ script, compilerOptions }: ListFile): boolean =>
  script.isTypeScript || compilerOptions !== undefined;

const findVersion = derived((listFile: ListFile): string | undefined => {
  const folder = path.dirname(listFile.file);
  return isChecked(listFile) ? readVersion(findTypeScript(folder), folder) : undefined;
});

export function predates(listFile: ListFile, least: string): boolean {
  const version = findVersion(listFile);
  return version !== undefined && isBefore(version, least);
}

interface Limit {
  readonly syntax: string;
  readonly since: string;
  /** The values of `module` under which it is refused. */
  readonly modules?: RegExp;
  isIn(node: t.Node): boolean;
}

const specifiersOf = (node: t.Node): readonly t.Node[] => ('specifiers' in node && node.specifiers) || [node];

const LIMITS: readonly Limit[] = [
  {
    syntax: 'a name in quotes',
    since: '5.6',
    modules: /^es(6|2015|2020)$/i,
    isIn: (node) =>
      specifiersOf(node).some(
        (specifier) =>
          ('exported' in specifier && specifier.exported.type === 'StringLiteral') ||
          ('imported' in specifier && specifier.imported.type === 'StringLiteral'),
      ),
  },
  {
    syntax: 'an import attribute',
    since: '5.3',
    modules: /^(?!esnext|nodenext|node(1[89]|[2-9]\d)|preserve)./i,
    isIn: (node) => 'source' in node && 'attributes' in node && Boolean(node.attributes?.length),
  },
  {
    syntax: '"export type *"',
    since: '5.0',
    isIn: (node) => node.type === 'ExportAllDeclaration' && node.exportKind === 'type',
  },
  {
    syntax: '"type" before one name',
    since: '4.5',
    isIn: (node) => 'specifiers' in node && specifiersOf(node).some(typeKindOf),
  },
];

/** Why TypeScript would refuse a new import or export, if it would. */
export function findRefusal(node: t.Node, listFile: ListFile): string | undefined {
  const source = 'source' in node && node.source && !typeKindOf(node) ? stringOf(node.source) : undefined;
  const hasTsExtension = isTypeScriptFile(source ?? '');
  const options = listFile.compilerOptions;
  if (hasTsExtension && options && !allowsTsExtensions(options))
    return `its path would be ${source}, which TypeScript refuses without "allowImportingTsExtensions"`;
  for (const { syntax, since, modules } of LIMITS.filter(({ isIn }) => isIn(node))) {
    if (predates(listFile, since))
      return `it needs ${syntax}, which TypeScript has from ${since}, and this is ${findVersion(listFile)}`;
    if (options?.module && modules?.test(options.module))
      return `it needs ${syntax}, which TypeScript refuses under "module": "${options.module}"`;
  }
  return undefined;
}
