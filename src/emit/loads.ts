import type * as t from '@babel/types';
import type { Module } from '../resolve/members/values';
import type { Site } from '../syntax/site';
import * as n from './nodes';
import type { Output } from './output';
import { type Builder, importCall, importOptions } from './values';

type Loading = t.ImportDeclaration | t.ExportNamedDeclaration | t.ExportAllDeclaration;

/** Gathers the import and export declarations that one wildcard becomes. */
export class Loads implements Builder {
  private readonly loads: { order: number; node: Loading }[] = [];
  /** By what is taken, then by the file's order. */
  private readonly bindings = new Map<string, string[]>();
  private readonly loaded: boolean[] = [];

  constructor(
    readonly output: Output,
    readonly site: Site,
  ) {}

  eager(module: Module): t.Identifier {
    if (!this.bindings.has(module.take)) this.bindings.set(module.take, []);
    const names = this.bindings.get(module.take)!;
    let name = names[module.order];
    if (name === undefined)
      this.import(module, n.identifier((name = names[module.order] = this.output.nameFor(module))));
    return n.identifier(name);
  }

  dynamic(module: Module): t.Expression {
    const { node } = this.site;
    const attributes = 'source' in node && node.type !== 'ImportExpression' ? (node.attributes ?? []) : [];
    return n.at(importCall(this.output, this.source(module), importOptions(attributes)), node);
  }

  import(module: Module, local: t.Identifier): void {
    const specifiers = [n.importSpecifier(module.take, local)];
    this.add(module, { type: 'ImportDeclaration', specifiers, source: this.source(module), loc: this.site.node.loc });
  }

  /** Loads a file for its side effects, unless it loads already. */
  run(module: Module): void {
    if (!this.loaded[module.order])
      this.add(module, {
        type: 'ImportDeclaration',
        specifiers: [],
        source: this.source(module),
        loc: this.site.node.loc,
      });
  }

  reexport(module: Module, exported: t.Identifier | t.StringLiteral): void {
    const specifiers = [n.exportSpecifier(module.take, exported)];
    this.add(module, {
      type: 'ExportNamedDeclaration',
      specifiers,
      source: this.source(module),
      loc: this.site.node.loc,
    });
  }

  reexportAll(module: Module): void {
    this.add(module, { type: 'ExportAllDeclaration', source: this.source(module), loc: this.site.node.loc });
  }

  statements(): t.Statement[] {
    return this.loads.sort((a, b) => a.order - b.order).map((load) => load.node);
  }

  private source({ specifier }: Module): t.StringLiteral {
    return n.string(specifier, this.site.source);
  }

  private add(module: Module, node: Loading): void {
    const origin = this.site.node;
    if ('source' in origin && origin.type !== 'ImportExpression') {
      const copy = (list: t.ImportAttribute[]): t.ImportAttribute[] =>
        list.map((it) => this.output.babel.types.cloneNode(it));
      if (origin.attributes?.length) node.attributes = copy(origin.attributes);
      if (origin.assertions?.length) node.assertions = copy(origin.assertions);
      // It records whether the user wrote `with` or `assert`.
      if (origin.extra) node.extra = { ...origin.extra };
    }
    this.loaded[module.order] = true;
    this.loads.push({ order: module.order, node });
  }
}
