// Edits to a config that is a script, which touch no other line.
import type * as t from '@babel/types';
import { tryParse } from '../../../core/exports/parser';
import { lineEndOf } from '../../../core/fs';
import { babelCore, magicString } from '../../../core/lazy';
import { isModuleExports, propertyName } from '../../../core/parse/statements';
import { append, type List, prepend, Unclear } from './lists';
import { Values } from './values';

type Literal = t.ObjectExpression | t.ArrayExpression;

const spelt = (key: string): string => (/^\w+$/.test(key) ? key : `'${key}'`);
const nested = (path: readonly string[], value: string): string =>
  path.reduceRight((inner, key, at) => (at === 0 ? `${spelt(key)}: ${inner}` : `{ ${spelt(key)}: ${inner} }`), value);

export class ConfigScript {
  private readonly edits;
  private readonly program: t.Program;
  private readonly values: Values;
  private readonly types = babelCore().types;
  private readonly nodes: t.Node[] = [];
  private readonly changed = new Set<t.Node>();

  constructor(
    private readonly text: string,
    name: string,
  ) {
    const ast = tryParse(babelCore(), text, name, { createParenthesizedExpressions: true, errorRecovery: false });
    if (!ast) throw new Unclear("it doesn't parse");
    this.program = ast.program;
    this.edits = new (magicString())(text);
    this.types.traverseFast(ast.program, (node) => void this.nodes.push(node));
    this.values = new Values(ast.program, this.types);
  }

  toString(): string {
    return this.edits.toString();
  }

  /** The expression that the file exports. */
  exported(): t.Node {
    const found = this.nodes.flatMap((node): t.Node[] => {
      if (node.type === 'ExportDefaultDeclaration') return [node.declaration];
      if (node.type === 'TSExportAssignment') return [node.expression];
      return node.type === 'AssignmentExpression' && isModuleExports(node.left) ? [node.right] : [];
    });
    if (found.length !== 1 || /\bmodule\.exports[.[]/.test(this.text))
      throw new Unclear("it doesn't export its config in one place");
    return found[0]!;
  }

  /** The first argument of each call to esbuild's `build` or `context`, or to `Bun.build`. */
  buildOptions(): t.Node[] {
    const found = this.nodes.flatMap((node) => {
      if (node.type !== 'CallExpression') return [];
      const { name, from } = this.values.identify(node.callee);
      const isBuild =
        /^(esbuild|bun)\.(build|context)$/.test(`${from}.${name}`) || this.textOf(node.callee) === 'Bun.build';
      return isBuild ? node.arguments.slice(0, 1) : [];
    });
    if (found.length === 0) throw new Unclear("its settings aren't written out in it");
    return found;
  }

  /** Imports an entry's default, or one of its names, and gives the name that it goes by. */
  import(specifier: string, name: string, isNamed = false): string {
    const { body } = this.program;
    const local = this.nodes.some((node) => this.types.isIdentifier(node, { name })) ? `${name}Imports` : name;
    const isModule = body.some((node) => /^(Import|Export)/.test(node.type));
    const binding = !isNamed ? local : local === name ? `{ ${name} }` : `{ ${name}${isModule ? ' as' : ':'} ${local} }`;
    const end = body.some((node) => this.textOf(node).endsWith(';')) ? ';' : '';
    const line = this.quoted(
      isModule ? `import ${binding} from '${specifier}'${end}` : `const ${binding} = require('${specifier}')${end}`,
    );
    const lineEnd = lineEndOf(this.text);
    const isImport = (node: t.Node): boolean =>
      node.type === 'ImportDeclaration' ||
      /^(const|let|var)\s[^=]*=\s*require\([^()]*\)[\w.;]*$/.test(this.textOf(node));
    const firstOther = body.findIndex((node) => !isImport(node));
    const last = body[firstOther - 1];
    if (last) {
      const remark = /^[ \t]*(\/\/[^\r\n]*)?(?=[\r\n])/.exec(this.text.slice(last.end!))?.[0] ?? '';
      this.edits.appendLeft(
        last.end! + remark.length,
        (remark || this.textOf(last).endsWith(';') || /^\s*\n/.test(this.text.slice(last.end!)) ? '' : ';') +
          lineEnd +
          line,
      );
    } else {
      // A comment that speaks of the first statement stays with it. One that speaks of the file stays on top.
      const own = body[0]?.leadingComments?.at(-1);
      const isOwn =
        own &&
        own.loc!.end.line + 1 >= body[0]!.loc!.start.line &&
        !/@ts-(no)?check|@jest-config|eslint-(env|disable\s)|licen[cs]e|<reference/i.test(own.value);
      const above = isOwn && own.type !== 'CommentLine' ? own : body[0]!;
      this.edits.prependLeft(above.start!, line + lineEnd + lineEnd);
    }
    return local;
  }

  /** Adds lines before the statement that holds a node. */
  declareBefore(node: t.Node, lines: readonly string[]): void {
    const statement = this.program.body.find(({ start, end }) => start! <= node.start! && node.end! <= end!)!;
    const lineEnd = lineEndOf(this.text);
    this.edits.prependLeft(statement.start!, this.quoted(lines.join(lineEnd)) + lineEnd + lineEnd);
  }

  wrap(node: t.Node, name: string): void {
    if (node.type === 'FunctionDeclaration' && node.id && this.text.split(node.id.name).length > 2)
      throw new Unclear('it exports a function that it also calls');
    this.edits
      .prependRight(node.start!, `${name}(`)
      .appendLeft(node.end!, node.type === 'FunctionDeclaration' ? ');' : ')');
  }

  /** Adds an item to the list at a path below a config. With no path, the config is the list. */
  add(config: t.Node, path: readonly string[], item: string, isFirst = false): void {
    this.descend(config, path, `[${item}]`, (list) => {
      if (list.type !== 'ArrayExpression') throw new Unclear(`its "${path.at(-1) ?? 'export'}" isn't a list`);
      this.append(list, item, isFirst);
    });
  }

  /** Adds a property to the object at a path below a config. */
  set(config: t.Node, path: readonly string[], property: string, alone = property): void {
    this.descend(config, path, `{ ${alone} }`, (object) => {
      if (object.type !== 'ObjectExpression') throw new Unclear(`its "${path.at(-1)}" isn't an object`);
      this.append(object, property);
    });
  }

  /** ESLint's config is a list, or a call that takes the list's items one by one. */
  addBlock(item: string): void {
    const call = this.values.direct(this.exported());
    const isSpread =
      call.type === 'CallExpression' &&
      !(call.arguments.length === 1 && this.values.direct(call.arguments[0]!).type === 'ArrayExpression');
    if (!isSpread) return this.add(call, [], item);
    const { name, from = 'eslint' } = this.values.identify(call.callee);
    if (
      !/^(config|defineConfig\w*|withNuxt)$/.test(name) ||
      !/^(eslint|typescript-eslint|@vue\/|\.\/\.nuxt\/)/.test(from)
    )
      throw new Unclear("its settings aren't written out in it");
    append(this.edits, this.listOf(this.text.indexOf('(', call.callee.end!), call, call.arguments), this.quoted(item));
  }

  /** The value of each property of this name, wherever it stands. */
  properties(name: string): t.Node[] {
    return this.nodes.flatMap((node) =>
      node.type === 'ObjectProperty' && propertyName(node) === name ? node.value : [],
    );
  }

  private descend(node: t.Node, path: readonly string[], fresh: string, change: (literal: Literal) => void): void {
    const [key, ...rest] = path;
    for (const literal of this.values.of(node)) {
      if (key === undefined) change(literal);
      // Several configs in one.
      else if (literal.type === 'ArrayExpression')
        for (const it of literal.elements) this.descend(it ?? this.program, path, fresh, change);
      else {
        const at = literal.properties.findLastIndex((it) => it.type !== 'SpreadElement' && propertyName(it) === key);
        const mayBeReplaced =
          literal.properties.slice(at + 1).some((it) => it.type === 'SpreadElement') ||
          new RegExp(`\\.${key}\\s*=[^=]`).test(this.text);
        if (mayBeReplaced) throw new Unclear(`its "${key}" may be set somewhere else too`);
        const property = literal.properties[at];
        if (property) this.descend(property.type === 'ObjectProperty' ? property.value : property, rest, fresh, change);
        else this.append(literal, nested(path, fresh));
      }
    }
  }

  private append(literal: Literal, item: string, isFirst = false): void {
    if (this.changed.size === this.changed.add(literal).size) return;
    const items =
      literal.type === 'ArrayExpression' ? literal.elements.filter((it) => it !== null) : literal.properties;
    (isFirst ? prepend : append)(this.edits, this.listOf(literal.start!, literal, items), this.quoted(item));
  }

  private listOf(open: number, { end }: t.Node, items: readonly t.Node[]): List {
    return { open, close: end! - 1, items: items.map((it) => ({ start: it.start!, end: it.end! })) };
  }

  private quoted(code: string): string {
    const first = this.nodes.find(({ type }) => type === 'StringLiteral');
    return first && this.text[first.start!] === '"' ? code.replaceAll("'", '"') : code;
  }

  private textOf({ start, end }: t.Node): string {
    return this.text.slice(start!, end!);
  }
}
