// What an import declaration becomes.
import type { Binding, NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import { typeKindOf } from '../exports/module';
import type { WildcardSyntax } from '../parse/syntax';
import {
  follower,
  hidesUses,
  isInMockFactory,
  isMetadata,
  isTypeQuery,
  plainReads,
  typeUses,
  valueUses,
} from '../parse/uses';
import type { Read } from '../parse/uses';
import { runningModulesOf, type Value } from '../resolve/members/values';
import { declare } from './ambient';
import { Loads } from './loads';
import type { Output } from './output';
import type { StatementReplacement } from './program';
import type { Target } from './target';
import { buildExpression } from './values';
import * as n from './nodes';

/**
 * Type imports stay as `import type`, for the TypeScript or Flow preset to erase. If they were left as `import { type T
 * }`, some settings would reduce them to an import of the pattern itself.
 */
export function typeDeclarations(node: t.ImportDeclaration | t.ExportNamedDeclaration): t.Statement[] {
  return (['type', 'typeof'] as const).flatMap((kind): t.Statement[] => {
    const source = n.string(node.source?.value ?? '');
    if (node.type === 'ImportDeclaration') {
      const specifiers = node.specifiers
        .filter((specifier) => typeKindOf(specifier) === kind)
        .map((specifier) => ({ ...specifier, importKind: null }));
      return specifiers.length > 0 ? [{ type: node.type, importKind: kind, source, specifiers }] : [];
    }
    const specifiers = node.specifiers
      .filter((specifier) => typeKindOf(specifier) === kind)
      .map((specifier) => ({ ...specifier, exportKind: null }));
    return specifiers.length > 0 ? [{ type: node.type, exportKind: 'type', source, specifiers }] : [];
  });
}

/** React's tools know a hook by its name alone, so a read such as `X.useCount` must keep that. */
export const isHookName = (key: string, read: NodePath): boolean =>
  /^use[A-Z\d][\w$]*$/.test(key) && !read.isJSXMemberExpression();

export function replaceRead(path: NodePath, name: string, output: Output): void {
  // `_a` has no lower-case first letter, so JSX takes it for a component.
  const node = path.isJSXMemberExpression() ? ({ type: 'JSXIdentifier', name } as const) : n.identifier(name);
  output.nodeReplacements.push({ origin: path.node, node: n.at(node, path.node), path });
}

function readDirectly({ path, key = '', module }: Read, loads: Loads): void {
  const { name } = isInMockFactory(path)
    ? (loads.inMockFactory().eager(module) as t.Identifier)
    : loads.eager(module, isHookName(key, path) ? key : undefined);
  replaceRead(path, name, loads.output);
}

/**
 * Jest may run a mock's factory while the imports are still loading, before the object exists. So a use in a factory
 * never goes through the object: a plain read goes to its file, and any other use gets an object of its own.
 */
function replaceInMockFactories(uses: readonly NodePath[], value: Value, loads: Loads): void {
  const inside = uses.filter((use) => use.isIdentifier() || use.isJSXIdentifier()).filter(isInMockFactory);
  for (const [at, read] of plainReads(inside, value).entries()) {
    const use = inside[at]!;
    if (read) readDirectly(read, loads);
    else if (use.isIdentifier()) {
      const object = buildExpression(value, loads.inMockFactory());
      const path = use.parentPath.isObjectProperty({ shorthand: true }) ? use.parentPath : use;
      loads.output.nodeReplacements.push({
        origin: path.node,
        path,
        node: path === use ? object : n.property(use.node.name, object),
      });
    }
  }
}

/** Every use, if each is a plain read, so that the object need not exist. */
function staticReads(binding: Binding, value: Value, { babel, jsxFactories }: Target): Read[] | undefined {
  const reads = plainReads(valueUses(binding), value);
  const isStatic = binding.constant && reads.every((read) => read !== undefined);
  return isStatic && !hidesUses(binding, babel.types, jsxFactories) ? reads : undefined;
}

/**
 * Points types such as `X.A` at their files, where a compiler will look: at all of them if it checks types, and else
 * at those that it may pass to decorators. It says whether any use as a type is left.
 */
function readTypes(binding: Binding, value: Value, loads: Loads, { writesTypes }: Target): boolean {
  const follow = follower(value, true);
  const left = typeUses(binding).filter((use) => {
    const { path, at } = follow(use);
    if (at?.kind !== 'module' || at.load === 'async' || !(writesTypes || isMetadata(use))) return true;
    const importedName = isTypeQuery(use) ? at.importedName : (at.importedType ?? at.importedName);
    const isType = at.isType === true || importedName !== at.importedName || at.load === 'lazy' || !isMetadata(use);
    readDirectly({ path, key: undefined, module: { ...at, importedName, isType: isType || undefined } }, loads);
    return false;
  });
  return left.length > 0;
}

export function expandImport(
  syntax: WildcardSyntax,
  values: readonly Value[],
  output: Output,
  target: Target,
): StatementReplacement {
  const { isTypeScript, writesTypes, isAmbient } = target;
  const loads = new Loads(output, syntax);
  const constants: t.Statement[] = [];
  const types = syntax.node.type === 'ImportDeclaration' && !writesTypes ? typeDeclarations(syntax.node) : [];
  const running: Value[] = [];

  function declareRest(name: string, value: Value, binding: Binding | undefined): void {
    const isPassedOn = !binding || binding.referencePaths.some((use) => use.parent.type === 'ExportSpecifier');
    constants.push(...declare(name, value, loads, isPassedOn ? 'types' : 'value'));
  }

  syntax.bindings.forEach(({ as: local, node, isType }, at) => {
    const value = values[at]!;
    if (local?.type !== 'Identifier') return isType || running.push(value);
    if (value.kind === 'module' && value.load === 'eager') {
      // Plain JavaScript can only have named a type in a comment.
      if (value.isType && !target.hasTypes) return undefined;
      return loads.import(isType ? { ...value, isType } : value, local);
    }
    const binding = output.scope.getBinding(local.name);
    if (isAmbient) return constants.push(...declare(local.name, value, loads, 'module'));
    if (isType)
      return (!binding || readTypes(binding, value, loads, target)) && declareRest(local.name, value, binding);

    const reads = binding && !target.isPartial ? staticReads(binding, value, target) : undefined;
    const needsType =
      binding !== undefined &&
      isTypeScript &&
      (writesTypes || target.mayDecorate) &&
      readTypes(binding, value, loads, target);
    if (binding && reads && isTypeScript && valueUses(binding).length === 0) {
      if (writesTypes) return needsType && declareRest(local.name, value, binding);
      // The object is never used as a value. Unused imports let TypeScript and its settings decide whether the files
      // load.
      for (const module of runningModulesOf(value)) loads.eager({ ...module, importedName: '*', isType: undefined });
      const specifiers = [node].filter((part) =>
        output.babel.types.isModuleSpecifier(part),
      ) as t.ImportDeclaration['specifiers'];
      return types.push({
        type: 'ImportDeclaration',
        importKind: 'type',
        source: n.string(syntax.specifier),
        specifiers,
      });
    }
    running.push(value);
    // If no use is visible, there may still be one that Babel can't see, as in a component's template. Then the object
    // is built.
    if (reads?.length && !(writesTypes && needsType)) return reads.forEach((read) => readDirectly(read, loads));
    constants.push(n.at(n.constant(local, buildExpression(value, loads)), syntax.node));
    return binding && replaceInMockFactories(valueUses(binding), value, loads);
  });

  for (const module of running.flatMap(runningModulesOf)) loads.run(module);
  return { inPlace: [...types, ...loads.statements()], hoisted: constants };
}

/** TypeScript's `import('…')` in a type, where types are written out. */
export function expandImportType(syntax: WildcardSyntax, node: t.TSImportType, value: Value, output: Output): void {
  const loads = new Loads(output, syntax);
  const name = output.name('members');
  const declarations = declare(name, value, loads, node.qualifier ? 'types' : 'value');
  output.lastImports.push([...loads.statements(), ...declarations]);
  const origin = node.qualifier ? { ...node, end: node.qualifier.start } : node;
  output.nodeReplacements.push({ origin, node: n.identifier(node.qualifier ? `${name}.` : name) });
}
