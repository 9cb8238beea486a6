// The reasons for which `expand` refuses a file: it writes only what it knows will run as the wildcard did.
import path from 'node:path';
import type * as t from '@babel/types';
import { WildcardError } from '../core/errors';
import { importedNames, nameOf } from '../core/exports/module';
import { tryParse } from '../core/exports/parser';
import { Disk, isScriptFile, readSource, realPath } from '../core/fs';
import { babelCore } from '../core/lazy';
import { quoted } from '../core/messages';
import { stringOf } from '../core/parse/syntax';
import { valueUses } from '../core/parse/uses';
import { findModule } from '../core/resolve/base/modules';
import { decodeSpecifier, splitSpecifier } from '../core/resolve/glob/specifier';
import { modulesOf, type Value } from '../core/resolve/members/values';
import { readConfigsOf } from '../project/dts/tsconfig';
import { listSources } from '../project/sources';
import { requiredBy } from '../core/parse/statements';
import { formatLocation, shown } from '../project/workspace';
import type { Analysis, ResolvedImport } from '../service';
import { findDeclaredNames } from './declared-names';

const ADAPTER = /^babel-plugin-wildcard\/(vite|rollup|esbuild|next|node)$/;
const HARMLESS = /^(quiet|allowStale|filter|maxFiles)$/;

const propertyName = (node: t.Node): string =>
  (node.type === 'ObjectProperty' || node.type === 'ObjectMethod') &&
  (node.key.type === 'Identifier' || node.key.type === 'StringLiteral')
    ? nameOf(node.key)
    : '…';

/** The names of the options that a tool's config gives to an adapter, or to the plugin outside any Babel config. */
function readInlineOptions(file: string, text: string): string[] {
  const babel = babelCore();
  const program = tryParse(babel, text, file)?.program;
  if (!program) return [];
  const adapters = new Set(
    program.body
      .flatMap(importedNames)
      .filter((binding) => ADAPTER.test(binding.from))
      .map((binding) => binding.local),
  );
  const given: (t.Node | null | undefined)[] = [];
  babel.types.traverseFast(program, (node) => {
    if (node.type === 'VariableDeclarator' && ADAPTER.test(requiredBy(node.init) ?? ''))
      for (const name of Object.keys(babel.types.getBindingIdentifiers(node.id))) adapters.add(name);
    if (node.type === 'CallExpression') {
      const { callee } = node;
      const [object, property] =
        callee.type === 'MemberExpression' ? [callee.object, callee.property] : [callee, callee];
      const isAdapter =
        (object.type === 'Identifier' && adapters.has(object.name)) || ADAPTER.test(requiredBy(object) ?? '');
      // Next.js's `withWildcard` takes options after the config. Those of Jest and Metro take none.
      if (isAdapter) given.push(node.arguments[babel.types.isIdentifier(property, { name: 'withWildcard' }) ? 1 : 0]);
    }
    if (
      node.type === 'ArrayExpression' &&
      /^(babel-plugin-)?wildcard$/.test(stringOf(node.elements[0] ?? undefined) ?? '') &&
      node.elements[1]?.type === 'ObjectExpression'
    )
      given.push(node.elements[1]);
    const values =
      node.type === 'ObjectExpression'
        ? new Map(
            node.properties.map((property) => [
              propertyName(property),
              'value' in property ? property.value : undefined,
            ]),
          )
        : undefined;
    const loader = values?.get('loader');
    if (loader && text.slice(loader.start!, loader.end!).includes('babel-plugin-wildcard/loader'))
      given.push(values!.get('options'));
  });
  const names = given.flatMap((node) =>
    !node ? [] : node.type === 'ObjectExpression' ? node.properties.map(propertyName) : ['…'],
  );
  return names.filter((name) => !HARMLESS.test(name));
}

/** Returns a check that a file's package gives no options in a tool's config, where `expand` can't read them. */
export function createOptionsCheck(): (analysis: Analysis) => void {
  const problems = new Map<string, string | undefined>();
  function findProblem(root: string): string | undefined {
    const isConfig = (file: string): boolean =>
      isScriptFile(file) && path.relative(root, file).split(path.sep).length <= 2;
    for (const file of listSources(root, new Disk()).files.filter(isConfig)) {
      const text =
        /babel/.test(path.basename(file)) && !/webpack/.test(path.basename(file)) ? '' : (readSource(file) ?? '');
      const names = /babel-plugin-wildcard|\[\s*['"]wildcard['"]\s*,/.test(text) ? readInlineOptions(file, text) : [];
      if (names.length > 0)
        return `${shown(file)} gives wildcard options (${quoted(names)}) that only its own tool can read. Move them to "wildcard" in package.json, and run this again.`;
    }
    return undefined;
  }
  return ({ packageJson }) => {
    if (packageJson === undefined) return;
    if (!problems.has(packageJson)) problems.set(packageJson, findProblem(path.dirname(packageJson)));
    if (problems.get(packageJson)) throw new WildcardError(problems.get(packageJson)!);
  };
}

/** Checks that each specifier that will be written leads to its member's file. */
export function assertResolvable({ imports, config }: Analysis, disk: Disk): void {
  const { context } = config!;
  // Metro chooses among a member's files by itself.
  if (context.settings.platforms ?? context.host.platforms) return;
  for (const resolved of imports) {
    for (const { specifier, path: file } of resolved.status === 'expanded' ? modulesOf(resolved.values) : []) {
      const typed = splitSpecifier(specifier).path;
      const found = [typed, specifier, decodeSpecifier(typed)].map((spelling) => findModule(spelling, context, disk));
      const isPackage = !typed.startsWith('.') && found.some(Boolean);
      if (isPackage || found.includes(realPath(path.resolve(context.importer, '..', file)))) continue;
      throw new WildcardError(
        `${formatLocation(resolved)}: "${specifier}" wouldn't lead to ${file}. Set "importExt" to what your tools resolve, such as "keep".`,
      );
    }
  }
}

/** Vue moves the arguments of these macros out of `<script setup>`, where they can read an import but not a constant. */
export function assertVueCanCompile({ imports }: Analysis): void {
  const { types } = babelCore();
  for (const resolved of imports.filter((resolved) => resolved.script.filename.endsWith('.vue'))) {
    const { syntax, script } = resolved;
    const values = resolved.status === 'expanded' ? resolved.values : [];
    const constants = syntax.bindings
      .filter((_, at) => values[at]?.kind !== 'module')
      .flatMap(({ as }) => (as ? nameOf(as) : []));
    const isMacro = (node: t.Node): boolean =>
      node.type === 'CallExpression' &&
      types.isIdentifier(node.callee) &&
      /^(define(Props|Emits|Options|Model)|withDefaults)$/.test(node.callee.name);
    const uses = constants.flatMap((name) => script.path.scope.getBinding(name)?.referencePaths ?? []);
    const use = uses.find((read) => !read.parent.type.startsWith('TS') && read.findParent(({ node }) => isMacro(node)));
    if (use)
      throw new WildcardError(
        `${formatLocation(resolved)}: Vue can't compile the macro on line ${use.node.loc?.start.line} once "${syntax.specifier}" is a constant. Move the wildcard to a file of its own, and import that.`,
      );
  }
}

/** Whether a value is written out as a constant whose type TypeScript would have to infer. */
const needsInference = (value: Value): boolean =>
  value.kind === 'module' ? value.load !== 'eager' : value.kind !== 'string' && value.kind !== 'effects';

/** A name that is only used in types is written as a declaration, with its type. */
function isDeclaredConstant(name: string, { script }: ResolvedImport): boolean {
  const binding = script.path.scope.getBinding(name);
  return binding !== undefined && valueUses(binding).length > 0 && findDeclaredNames(script.ast.program).has(name);
}

function exportsInferredType(resolved: ResolvedImport): boolean {
  if (resolved.status !== 'expanded' || !resolved.script.isTypeScript) return false;
  const { form, bindings } = resolved.syntax;
  return bindings.some(({ as, isType }, at) => {
    const value = resolved.values[at]!;
    if (isType || !needsInference(value)) return false;
    if (form !== 'export') return as !== undefined && isDeclaredConstant(nameOf(as), resolved);
    return as !== undefined || (value.kind === 'object' && value.members.some(([, member]) => needsInference(member)));
  });
}

/** Under `isolatedDeclarations`, an exported constant needs a type annotation, and we write none. */
export function assertDeclarable({ imports }: Analysis, disk: Disk): void {
  const resolved = imports.find(exportsInferredType);
  if (!resolved) return;
  const tsconfig = readConfigsOf(resolved.script.filename, disk).find(
    ({ config }) => config.compilerOptions?.isolatedDeclarations,
  );
  if (tsconfig)
    throw new WildcardError(
      `${formatLocation(resolved)}: "${resolved.syntax.specifier}" would become an exported constant with no type annotation, which "isolatedDeclarations" in ${shown(tsconfig.path)} forbids. ` +
        'Give the folder a synced list, and export that as a namespace.',
    );
}
