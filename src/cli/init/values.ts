// Finds the literals that a config's expression comes to, through variables, functions and wrapping calls.
import type * as t from '@babel/types';
import { isWrapper } from '../../parse/static';
import { Unclear } from './lists';

export class Values {
  private readonly declared = new Map<string, t.Node[]>();

  constructor(
    program: t.Program,
    private readonly types: typeof t,
  ) {
    const note = (id: t.Node | null | undefined, value: t.Node): unknown =>
      id?.type === 'Identifier' && this.declared.set(id.name, [...(this.declared.get(id.name) ?? []), value]);
    types.traverseFast(program, (node) => {
      if (node.type === 'VariableDeclarator') note(node.id, node.init ?? node);
      else if (node.type === 'FunctionDeclaration') note(node.id, node);
      else if (node.type === 'AssignmentExpression') note(node.left, node.right);
    });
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

  /** What a call builds on: the list of `list.filter(…)`, the last of `merge(a, b)`, or the first of `withX(a, options)`. */
  private subjectOf({ callee, arguments: given }: t.CallExpression): t.Node | undefined {
    const name = callee.type === 'MemberExpression' ? callee.property : callee;
    const word = name.type === 'Identifier' ? name.name : '';
    if (callee.type === 'MemberExpression' && /^(filter|concat|flat)$/.test(word)) return callee.object;
    if (callee.type === 'Identifier' && this.types.isFunction(this.declared.get(word)?.[0]) && given.length === 0)
      return callee;
    if (word === 'assign') return undefined;
    return /^merge/.test(word) ? given.at(-1) : given[0];
  }

  private returnsOf(body: t.BlockStatement): (t.Node | null | undefined)[] {
    const [returns, inner]: [t.ReturnStatement[], t.Node[]] = [[], []];
    this.types.traverseFast(body, (node) => {
      if (node.type === 'ReturnStatement') returns.push(node);
      else if (this.types.isFunction(node)) inner.push(node);
    });
    return returns
      .filter((it) => !inner.some(({ start, end }) => start! < it.start! && it.end! <= end!))
      .map((it) => it.argument);
  }
}
