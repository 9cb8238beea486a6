// Finds the literals that a config's expression comes to, through variables, functions and wrapping calls.
import type * as t from '@babel/types';
import { importedNames } from '../../../core/exports/module';
import { importArguments } from '../../../core/parse/calls';
import { stringOf } from '../../../core/parse/syntax';
import { requiredBy } from '../../../core/parse/statements';
import { isWrapper } from '../../../core/parse/static';
import { Unclear } from './lists';

/** The specifier of `require('…')` or `await import('…')`. */
function loadedBy(node: t.Node | null | undefined): string | undefined {
  return node?.type === 'AwaitExpression' ? stringOf(importArguments(node.argument)?.[0]) : requiredBy(node);
}

const BUNDLERS =
  /^(vite|vitest\/config|astro\/config|nuxt\/config|rollup|rolldown|tsup|tsdown|@rspack\/(cli|core)|@rsbuild\/core|eslint\/config)$/;

/** The functions that we know to pass a config on, each with the packages that it may come from. */
const WRAPPERS = new Map([
  ['defineConfig', BUNDLERS],
  ['defineProject', BUNDLERS],
  ['defineNuxtConfig', BUNDLERS],
  ['mergeConfig', BUNDLERS],
  ['merge', /^webpack-merge$/],
]);

export class Values {
  /** By local name, the package and the export that it is. A whole module or its default has no export's name. */
  private readonly imported = new Map<string, { from: string; name?: string }>();
  private readonly declared = new Map<string, t.Node[]>();

  constructor(
    program: t.Program,
    private readonly types: typeof t,
  ) {
    const note = (id: t.Node | null | undefined, value: t.Node): unknown =>
      id?.type === 'Identifier' && this.declared.set(id.name, [...(this.declared.get(id.name) ?? []), value]);
    for (const { local, from, imported } of program.body.flatMap(importedNames))
      this.imported.set(local, { from, name: /^(\*|default)$/.test(imported) ? undefined : imported });
    types.traverseFast(program, (node) => {
      const from = node.type === 'VariableDeclarator' ? loadedBy(node.init) : undefined;
      if (from !== undefined && node.type === 'VariableDeclarator') this.noteRequire(node.id, from);
      if (node.type === 'VariableDeclarator') note(node.id, node.init ?? node);
      else if (node.type === 'FunctionDeclaration') note(node.id, node);
      else if (node.type === 'AssignmentExpression') note(node.left, node.right);
    });
  }

  private noteRequire(id: t.Node, from: string): void {
    if (id.type === 'Identifier') this.imported.set(id.name, { from });
    for (const it of id.type === 'ObjectPattern' ? id.properties : []) {
      if (it.type === 'ObjectProperty' && it.key.type === 'Identifier' && it.value.type === 'Identifier')
        this.imported.set(it.value.name, { from, name: it.key.name });
    }
  }

  /** The function that a callee names. `from` is its package, empty for one of the file's own, and absent for a global. */
  identify(callee: t.Node): { name: string; from?: string } {
    const [object, property] =
      callee.type === 'MemberExpression' ? [callee.object, callee.property] : [callee, undefined];
    const local = object.type === 'Identifier' ? object.name : '';
    const found = this.imported.get(local);
    const name = property?.type === 'Identifier' ? property.name : (found?.name ?? local);
    return {
      name,
      from: found?.from ?? loadedBy(object) ?? (local === '' || this.declared.has(local) ? '' : undefined),
    };
  }

  /** An expression, once variables and type assertions are seen through. */
  direct(node: t.Node, depth = 0): t.Node {
    const values =
      node.type === 'Identifier' ? this.declared.get(node.name) : isWrapper(node) ? [node.expression] : undefined;
    return values?.length === 1 && depth < 20 ? this.direct(values[0]!, depth + 1) : node;
  }

  /** Each object or array that an expression may give. It throws unless all of them can be seen. */
  of(node: t.Node | null | undefined, depth = 0): (t.ObjectExpression | t.ArrayExpression)[] {
    const next = (it: t.Node | null | undefined): ReturnType<Values['of']> => this.of(it, depth + 1);
    if (!node || depth > 20) throw new Unclear("its settings aren't written out in it");
    if (node.type === 'ObjectExpression' || node.type === 'ArrayExpression') return [node];
    if (isWrapper(node)) return next(node.expression);
    if (node.type === 'AwaitExpression') return next(node.argument);
    if (node.type === 'ConditionalExpression') return [...next(node.consequent), ...next(node.alternate)];
    if (node.type === 'Identifier') {
      const values = this.declared.get(node.name) ?? [];
      return next(values.length === 1 ? values[0] : undefined);
    }
    if (this.types.isFunction(node)) {
      const results = node.body.type === 'BlockStatement' ? this.returnsOf(node.body) : [node.body];
      return results.length > 0 ? results.flatMap(next) : next(undefined);
    }
    return node.type === 'CallExpression' ? next(this.subjectOf(node)) : next(undefined);
  }

  /** What a known call builds on: the list of `list.filter(…)`, the last of `merge(a, b)`, or the argument of `defineConfig(a)`. */
  private subjectOf({ callee, arguments: given }: t.CallExpression): t.Node | undefined {
    const { name, from } = this.identify(callee);
    if (callee.type === 'MemberExpression' && /^(filter|concat|flat)$/.test(name)) return callee.object;
    if (callee.type === 'Identifier' && this.types.isFunction(this.declared.get(name)?.[0]) && given.length === 0)
      return callee;
    if (!WRAPPERS.has(name) || (from !== undefined && !WRAPPERS.get(name)!.test(from)))
      throw new Unclear(
        `its settings aren't written out in it, but come from ${name || 'a function'}(), which we don't know`,
      );
    return name.startsWith('merge') ? given.at(-1) : given[0];
  }

  private returnsOf(body: t.BlockStatement): (t.Node | null | undefined)[] {
    const returns: t.ReturnStatement[] = [];
    const inner: t.Node[] = [];
    this.types.traverseFast(body, (node) => {
      if (node.type === 'ReturnStatement') returns.push(node);
      else if (this.types.isFunction(node)) inner.push(node);
    });
    return returns
      .filter((it) => !inner.some(({ start, end }) => start! < it.start! && it.end! <= end!))
      .map((it) => it.argument);
  }
}
