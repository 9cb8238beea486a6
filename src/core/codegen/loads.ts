import type * as t from '@babel/types';
import type { WildcardSyntax } from '../parse/syntax';
import type { Module } from '../resolve/members/values';
import { dynamicImports } from './dynamic';
import type { Output } from './output';
import type { Builder } from './values';
import * as n from './nodes';

type Loading = t.ImportDeclaration | t.ExportNamedDeclaration | t.ExportAllDeclaration;

/** Gathers the import and export declarations that one wildcard becomes. */
export class Loads implements Builder {
  readonly dynamic: Builder['dynamic'];
  private readonly loads: { order: number; node: Loading }[] = [];
  /** The local names given so far, by the export that is imported and then by the file's position. */
  private readonly bindings = new Map<string, string[]>();
  private readonly loaded: boolean[] = [];
  /** By file, the specifier list of its declaration, which later names from that file are added to. */
  private readonly lists = new Map<string, t.Node[]>();

  constructor(
    readonly output: Output,
    readonly syntax: WildcardSyntax,
  ) {
    this.dynamic = dynamicImports(syntax, output);
  }

  /** `word` is what to call the binding, and `prefix` what to start it with, where its name matters. */
  eager(module: Module, word?: string, prefix?: string): t.Identifier {
    const id = `${module.isType ?? false} ${word} ${prefix} ${module.importedName}`;
    if (!this.bindings.has(id)) this.bindings.set(id, []);
    const names = this.bindings.get(id)!;
    let name = names[module.order];
    if (name === undefined) {
      name = names[module.order] = word ? this.output.name(word, '') : this.output.nameFor(module, prefix);
      this.import(module, n.identifier(name));
    }
    return n.identifier(name);
  }

  /** Builds expressions that may stand in a `jest.mock` factory. */
  inMockFactory(): Builder {
    const { output, syntax, dynamic } = this;
    return {
      output,
      dynamic,
      syntax: { ...syntax, isInMockFactory: true },
      eager: (module) => this.eager(module, undefined, 'mock_'),
    };
  }

  import(module: Module, local: t.Identifier): void {
    const specifiers = [n.importSpecifier(module.importedName, local)];
    const node: Loading = {
      type: 'ImportDeclaration',
      specifiers,
      source: this.source(module),
      loc: this.syntax.node.loc,
    };
    if (module.isType) node.importKind = 'type';
    if (!this.join(module, specifiers)) this.add(module, node);
  }

  /** Loads a file for its side effects, unless it loads already. */
  run(module: Module): void {
    if (!this.loaded[module.order])
      this.add(module, {
        type: 'ImportDeclaration',
        specifiers: [],
        source: this.source(module),
        loc: this.syntax.node.loc,
      });
  }

  reexport(module: Module, exported: t.Identifier | t.StringLiteral): void {
    const specifiers = [n.exportSpecifier(module.importedName, exported)];
    const node: Loading = {
      type: 'ExportNamedDeclaration',
      specifiers,
      source: this.source(module),
      loc: this.syntax.node.loc,
    };
    if (module.isType) node.exportKind = 'type';
    if (!this.join(module, specifiers)) this.add(module, node);
  }

  reexportAll(module: Module): void {
    const node: Loading = { type: 'ExportAllDeclaration', source: this.source(module), loc: this.syntax.node.loc };
    if (module.isType) node.exportKind = 'type';
    this.add(module, node);
  }

  statements(): t.Statement[] {
    return this.loads.sort((a, b) => a.order - b.order).map((load) => load.node);
  }

  private join({ joins, order, isType }: Module, specifiers: t.Node[]): boolean {
    if (!joins || specifiers[0]?.type === 'ImportDefaultSpecifier') return false;
    const list = this.lists.get(`${order} ${isType}`);
    if (list) list.push(...specifiers);
    else this.lists.set(`${order} ${isType}`, specifiers);
    return list !== undefined;
  }

  private source({ specifier }: Module): t.StringLiteral {
    return n.string(specifier, this.syntax.source);
  }

  private add(module: Module, node: Loading): void {
    const origin = this.syntax.node;
    if ('source' in origin && origin.type !== 'ImportExpression') {
      const copy = (list: t.ImportAttribute[]): t.ImportAttribute[] =>
        list.map((attribute) => this.output.babel.types.cloneNode(attribute));
      if (origin.attributes?.length) node.attributes = copy(origin.attributes);
      if (origin.assertions?.length) node.assertions = copy(origin.assertions);
      // It records whether the user wrote `with` or `assert`.
      if (origin.extra) node.extra = { ...origin.extra };
    }
    if (module.isJson && !node.attributes && !node.assertions) {
      node.attributes = [{ type: 'ImportAttribute', key: n.identifier('type'), value: n.string('json') }];
      this.output.addsAttribute = true;
    }
    this.loaded[module.order] ||= !('importKind' in node || 'exportKind' in node);
    this.loads.push({ order: module.order, node });
  }
}
