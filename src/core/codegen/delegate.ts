// Under babel-loader with no adapter, an importer's output may depend on its own text alone. So each wildcard becomes
// an import of a virtual module, which our loader writes. `virtual-module.ts` has that side.
//
//   import * as X from './d/*';      import { _0 as _Home } from './main.wildcard.js!=!our/loader?…!./main.js';
//   X.Home();                        _Home();
import type { Binding, NodePath } from '@babel/traverse';
import type * as t from '@babel/types';
import { nameOf } from '../exports/module';
import type { FoundWildcard } from '../parse';
import type { Declaration } from '../parse/declarations';
import type { ImportBinding, WildcardSyntax } from '../parse/syntax';
import { hidesUses, isMetadata, isPlainRead, keyRead, typeUses, valueUses } from '../parse/uses';
import { replaceImportEquals } from './calls';
import { isHookName, replaceRead, typeDeclarations } from './imports';
import * as n from './nodes';
import { printOutline } from './outline';
import { Output } from './output';
import type { Edits, StatementReplacement } from './program';
import type { Target } from './target';
import { exportName, type Wanted } from './virtual-module';

export interface DelegateTarget extends Target {
  readonly isScript: boolean;
  /** Whether a member loads only when its key is read, which no import can do. */
  isLazy(syntax: WildcardSyntax): boolean;
  requestFor(outline: string, wanted?: readonly Wanted[]): { module: string; facade: string };
}

type Name = t.Identifier | t.StringLiteral;

/** What stands in the place of an import or an export. */
interface Delegated {
  /** It takes the names that are wanted, or all of them if it is an `export *`. An import for effects has none. */
  readonly declaration?: Declaration;
  /**
   * A virtual module has its importer's `sideEffects` flag, so a bundler might skip it, and its members' effects with
   * it. This import has a use, which prevents that, and which a minifier then removes.
   */
  readonly anchor: t.ImportDeclaration;
  readonly outline: string;
  readonly wanted: readonly Wanted[];
  /** The importer exports some of the names, so they come through a facade. */
  readonly isPassedOn: boolean;
}

/** Every use of a binding, if each is a plain read of a member, so that no object need be built. */
function findMemberReads(binding: Binding | undefined, target: Target): NodePath[] | undefined {
  if (!binding?.constant || target.isPartial) return undefined;
  const uses = valueUses(binding);
  function readsMember(use: NodePath): boolean {
    const key = keyRead(use);
    // `X.hasOwnProperty('A')` is about the object.
    return key !== undefined && !(key in Object.prototype) && isPlainRead(use.parentPath!);
  }
  if (uses.length === 0 || !uses.every(readsMember)) return undefined;
  const isDecorated = target.isTypeScript && target.mayDecorate && typeUses(binding).some(isMetadata);
  return isDecorated || hidesUses(binding, target.babel.types, target.jsxFactories) ? undefined : uses;
}

export class Delegation {
  readonly edits: Edits;
  private readonly output: Output;
  private readonly delegated: Delegated[] = [];

  constructor(
    wildcards: readonly FoundWildcard[],
    private readonly target: DelegateTarget,
  ) {
    this.output = new Output(target.babel, target.program.scope);
    const replacements = new Map<t.Node, StatementReplacement>();
    for (const found of wildcards) {
      const { syntax, path } = found;
      const { node } = syntax;
      const outline = printOutline(found, target);
      if (path) this.output.nodeReplacements.push({ origin: node, path, node: this.call(syntax, outline) });
      else replacements.set(node, this.replacement(syntax, outline));
    }
    this.edits = { replacements, output: this.output };
  }

  /** Tells each virtual module which of its names the other plugins have left, so that it loads no file in vain. */
  narrow(): void {
    const body = new Set<t.Node | undefined>(this.target.program.node.body);
    for (const { declaration, anchor, outline, wanted, isPassedOn } of this.delegated) {
      // Without its anchor, the file has been compiled to CommonJS.
      if (declaration?.type !== 'ImportDeclaration' || !body.has(anchor)) continue;
      const specifiers = (body.has(declaration) ? declaration.specifiers : []) as t.ImportSpecifier[];
      const left = new Set(specifiers.map(({ imported }) => nameOf(imported)));
      if (left.size === wanted.length) continue;
      const narrowed = wanted.map((item, at) => (left.has(exportName(at)) ? item : { ...item, isDropped: true }));
      const { module, facade } = this.target.requestFor(outline, narrowed);
      anchor.source = n.string(module, anchor.source);
      declaration.source = n.string(isPassedOn ? facade : module, declaration.source);
    }
  }

  /** The module loads where the wildcard stood, so a bundler still leaves it out along with a dead branch. */
  private call(syntax: WildcardSyntax, outline: string): t.Expression {
    const { babel, isScript, requestFor } = this.target;
    const request = requestFor(outline).module;
    if (syntax.form === 'require') {
      const loaded = n.call(n.identifier('require'), n.string(request, syntax.source));
      return n.at(n.call(isScript ? loaded : n.member(loaded, 'default')), syntax.node);
    }
    if (syntax.form === 'import()') {
      const source = n.string(request, syntax.source);
      source.leadingComments = [{ type: 'CommentBlock', value: ' webpackMode: "eager" ' }];
      const load = n.arrow([n.identifier('m')], n.call(n.member(n.identifier('m'), 'default')));
      return n.at(n.call(n.member(n.importCall(source, undefined, babel.version), 'then'), load), syntax.node);
    }
    const name = this.output.name('glob');
    this.output.imports.push([importDefault(name, n.string(request))]);
    return n.at(n.call(n.identifier(name)), syntax.node);
  }

  private replacement(syntax: WildcardSyntax, outline: string): StatementReplacement {
    const { node, bindings, source } = syntax;
    if (node.type === 'TSImportEqualsDeclaration') return replaceImportEquals(node, this.call(syntax, outline));
    const hasSpecifiers = node.type === 'ImportDeclaration' || node.type === 'ExportNamedDeclaration';
    const types = hasSpecifiers ? typeDeclarations(node) : [];
    if (bindings.length === 0) return { inPlace: types, hoisted: [] };

    const imports = bindings.flatMap((binding, at) => this.listImports(syntax, binding, at));
    const wanted = imports.map(({ binding, key }) => ({ binding, key }));
    const isPassedOn = syntax.form === 'export' || bindings.some((binding) => this.isExported(binding));
    const { module, facade } = this.target.requestFor(outline, wanted);
    const names = imports.map(({ as }) => as);
    const declaration = redeclare(node, names, n.string(isPassedOn ? facade : module, source));
    const name = this.output.name('wildcard');
    const anchor = n.at(importDefault(name, n.string(module, source)), node);
    this.delegated.push({ declaration, anchor, outline, wanted, isPassedOn });
    // A facade must be there before the members load. Otherwise the anchor is first, so that they load in their order.
    const loads = isPassedOn ? [declaration, anchor] : [anchor, declaration];
    this.output.helpers.push({ type: 'ExpressionStatement', expression: n.identifier(name) });
    return { inPlace: [...types, ...loads.filter((load) => load !== undefined)], hoisted: [] };
  }

  private bindingOf({ as }: ImportBinding): Binding | undefined {
    return as?.type === 'Identifier' ? this.output.scope.getBinding(as.name) : undefined;
  }

  private isExported(binding: ImportBinding): boolean {
    return this.bindingOf(binding)?.referencePaths.some((use) => use.parent.type === 'ExportSpecifier') ?? false;
  }

  /** A binding is taken whole, unless it is an object of which only members are read. */
  private listImports(syntax: WildcardSyntax, binding: ImportBinding, at: number): (Wanted & { as: Name })[] {
    const { selection, as } = binding;
    const isObject = selection.kind === 'object' && syntax.form === 'import' && !this.target.isLazy(syntax);
    const reads = isObject ? findMemberReads(this.bindingOf(binding), this.target) : undefined;
    if (!reads) return as ? [{ binding: at, as }] : [];
    return this.replaceReads(reads).map(({ key, name }) => ({ binding: at, key, as: n.identifier(name) }));
  }

  /** Turns each `X.Home` into `_Home`, and lists the names that are then to be imported. */
  private replaceReads(uses: readonly NodePath[]): { key: string; name: string }[] {
    const members = new Map<string, { key: string; name: string }>();
    for (const use of uses) {
      const key = keyRead(use)!;
      const read = use.parentPath!;
      const isHook = isHookName(key, read);
      const id = `${isHook} ${key}`;
      if (!members.has(id))
        members.set(id, { key, name: isHook ? this.output.name(key, '') : this.output.name(key.replace(/\W/g, '')) });
      replaceRead(read, members.get(id)!.name, this.output);
    }
    return [...members.values()];
  }
}

function importDefault(name: string, source: t.StringLiteral): t.ImportDeclaration {
  return { type: 'ImportDeclaration', specifiers: [n.importSpecifier('default', n.identifier(name))], source };
}

/** A declaration of the same kind, which takes these names from the virtual module's `_0`, `_1` and so on. */
function redeclare(node: t.Node, names: readonly Name[], source: t.StringLiteral): Declaration | undefined {
  if (node.type === 'ExportAllDeclaration') return n.at({ type: node.type, source }, node);
  if (names.length === 0) return undefined;
  if (node.type === 'ExportNamedDeclaration') {
    const specifiers = names.map((name, at) => n.exportSpecifier(exportName(at), name));
    return n.at({ type: node.type, source, specifiers }, node);
  }
  const specifiers = names.map((name, at) => n.importSpecifier(exportName(at), name as t.Identifier));
  return n.at({ type: 'ImportDeclaration', source, specifiers }, node);
}
