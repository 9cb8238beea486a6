// Divides a list's code among its members. A member's entry is the code that holds its path, and the code that uses a name
// bound there.
import type * as t from '@babel/types';
import { append } from '../../../core/guards';
import { toKey } from '../../../core/resolve/members/keys';
import { type ModulePath, readProperty, type TakenName } from './paths';
import { indexIn, listChildren, type Sequence, sequenceOf, splitChain } from './sequences';
import { isExportAssignment, requiredBy, withoutProperty } from '../../../core/parse/statements';

/** One item of a sequence, which is about one member and no other. */
export interface Part {
  readonly node: t.Node;
  readonly sequence: Sequence;
  /** An `import` only binds names, a `load` is a bare import, and `code` is anything that does more. */
  readonly role: 'import' | 'export' | 'load' | 'code';
  /** The variables that it declares. */
  readonly binds: readonly t.Identifier[];
  /** Those stand for the member, so their uses belong to its entry too. */
  readonly isAlias: boolean;
}

/** A member's path, or a use of one of its variables. */
export interface Reference {
  /** The declaration or call that holds the path, or else the identifier. */
  readonly node: t.Node;
  readonly path?: ModulePath;
  /** For a variable, the expression that reads a property of it. */
  readonly access?: t.MemberExpression;
  /** The statement at the top of the file that it is in. */
  readonly statement: t.Statement;
  /** The kinds of the sequences that it is in. */
  readonly within: readonly Sequence['kind'][];
}

/** A member, or a file that is gone. */
export interface ListedFile {
  /** Its file's name with no extension, or for an index, its folder's. */
  readonly name: string;
}

/** `users`, for the name `users.routes`. */
export const withoutSuffix = (name: string): string => name.replace(/(?<=.)\..*/s, '');

export interface Entry<Of extends ListedFile = ListedFile> {
  readonly owner: Of;
  readonly mentions: Reference[];
  /** In the file's order. */
  readonly parts: Part[];
  /** Uses in code that is about other members too, and is no list of them, as in `User.hasMany(Post)`. */
  readonly otherUses: t.Node[];
}

export const pathsOf = ({ mentions }: Entry): ModulePath[] => mentions.flatMap(({ path }) => path ?? []);

/** Whether an entry is nothing but `export *` lines. */
export const isStarred = ({ mentions }: Entry): boolean =>
  mentions.every(({ node }) => node.type === 'ExportAllDeclaration');

/** The names that an entry takes by one of its paths, there or through a variable that holds the whole module. */
export function listTaken({ names, variable }: ModulePath, { mentions }: Entry): TakenName[] {
  const reads = mentions.filter(({ node }) => node.type === 'Identifier' && node.name === variable);
  return [...names, ...reads.flatMap(({ access }) => (access ? readProperty(access) : []))];
}

const SEVERAL = Symbol('several members');

/** By name, the member that a variable stands for. A variable of any other kind hides one of the same name. */
interface Scope<Of> {
  readonly variables: Map<string, Of | undefined>;
  readonly parent?: Scope<Of>;
}

function findVariable<Of>(name: string, start: Scope<Of> | undefined): Of | undefined {
  let scope = start;
  while (scope && !scope.variables.has(name)) scope = scope.parent;
  return scope?.variables.get(name);
}

function listDeclarators(node: t.Node): readonly t.VariableDeclarator[] {
  const inner = (node.type === 'ExportNamedDeclaration' && node.declaration) || node;
  return inner.type === 'VariableDeclaration' ? inner.declarations : inner.type === 'VariableDeclarator' ? [inner] : [];
}

function findRole(node: t.Node): Part['role'] {
  if (node.type === 'ImportDeclaration') return node.specifiers.length > 0 ? 'import' : 'load';
  if (node.type === 'TSImportEqualsDeclaration') return 'import';
  if (node.type === 'ExportNamedDeclaration') return node.declaration ? 'code' : 'export';
  if (node.type === 'ExportAllDeclaration' || node.type === 'ExportSpecifier' || isExportAssignment(node))
    return 'export';
  if (node.type === 'ExpressionStatement') return requiredBy(node.expression) === undefined ? 'code' : 'load';
  const [declarator] = listDeclarators(node);
  return declarator && requiredBy(withoutProperty(declarator.init)) !== undefined ? 'import' : 'code';
}

/** Whether a variable has the words of a member's name, as `blogPostRouter` has those of `blog-post.routes`. */
function isNamedAfter({ name }: t.Identifier, owner: ListedFile): boolean {
  const wordsOf = (text: string): string => `-${toKey([text], 'kebab')}-`;
  return wordsOf(name).includes(wordsOf(withoutSuffix(owner.name)));
}

/** Whether a node is an item that can be copied or removed by itself. Parentheses lie outside it, and a case may fall into it. */
function standsAlone(node: t.Node, sequence: Sequence): boolean {
  const at = indexIn(sequence, node);
  const previous = sequence.items[at - 1];
  return (
    at >= 0 && !node.extra?.parenthesized && !(previous?.type === 'SwitchCase' && previous.consequent.length === 0)
  );
}

interface Position<Of> {
  readonly scope: Scope<Of> | undefined;
  readonly statement: t.Statement;
  readonly within: readonly Sequence['kind'][];
  readonly parent?: t.Node;
  readonly grandparent?: t.Node;
}

class EntryReader<Of extends ListedFile> {
  readonly entries = new Map<Of, Entry<Of>>();
  /** By the declaration or call that holds it, each path that has an owner. */
  private readonly held = new Map<t.Node, readonly [ModulePath, Of]>();
  private readonly aliases = new Set<t.Identifier>();

  constructor(
    owners: ReadonlyMap<ModulePath, Of>,
    private readonly types: typeof t,
  ) {
    for (const [path, owner] of owners) this.held.set(path.holder, [path, owner]);
  }

  read(program: t.Program): void {
    const scope = this.openScope(program, undefined);
    for (const statement of program.body) {
      const owner = this.visit(statement, { scope, statement, within: [], parent: program });
      if (owner && owner !== SEVERAL) this.addPart(owner, statement, program);
    }
    for (const { parts } of this.entries.values()) parts.sort((a, b) => a.node.start! - b.node.start!);
  }

  private entryOf(owner: Of): Entry<Of> {
    if (!this.entries.has(owner)) this.entries.set(owner, { owner, mentions: [], parts: [], otherUses: [] });
    return this.entries.get(owner)!;
  }

  private listDeclared(node: t.Node): t.Identifier[] {
    if (node.type === 'TSImportEqualsDeclaration') return [node.id];
    if (node.type === 'ImportDeclaration') return node.specifiers.map(({ local }) => local);
    return listDeclarators(node).flatMap(({ id }) => Object.values(this.types.getBindingIdentifiers(id)));
  }

  /** The member that a declaration's variables stand for. */
  private findDeclaredOwner(node: t.Node, scope: Scope<Of>): Of | undefined {
    if (node.type === 'TSImportEqualsDeclaration') return this.held.get(node.moduleReference)?.[1];
    if (node.type !== 'VariableDeclarator') return this.held.get(node)?.[1];
    const { id, init } = node;
    if (!init) return undefined;
    const [byPath, byVariable] = [new Set<Of | undefined>(), new Set<Of | undefined>()];
    this.types.traverseFast(init, (inner) => {
      if (this.held.has(inner)) byPath.add(this.held.get(inner)![1]);
      else if (inner.type === 'Identifier') byVariable.add(findVariable(inner.name, scope));
    });
    byVariable.delete(undefined);
    const [owner, ...others] = new Set([...byPath, ...byVariable]);
    // `const usersRouter = mount(users)` is part of an entry, but `const app = createApp(config)` isn't, nor is a list of one.
    if (!owner || others.length > 0) return undefined;
    const isLoaded = byPath.size > 0 && init.type !== 'ObjectExpression' && init.type !== 'ArrayExpression';
    return isLoaded || (id.type === 'Identifier' && isNamedAfter(id, owner)) ? owner : undefined;
  }

  private openScope(node: t.Node, parent: Scope<Of> | undefined): Scope<Of> | undefined {
    const isBlock = node.type === 'Program' || node.type === 'BlockStatement';
    if (!isBlock && !('params' in node && this.types.isFunction(node))) return parent;
    const scope: Scope<Of> = { variables: new Map(), parent };
    for (const parameter of isBlock ? [] : node.params)
      for (const name of Object.keys(this.types.getBindingIdentifiers(parameter))) scope.variables.set(name, undefined);
    for (const statement of isBlock ? node.body : []) {
      const declarators = listDeclarators(statement);
      for (const declaration of declarators.length > 0 ? declarators : [statement]) {
        const names = this.listDeclared(declaration);
        const owner = names.length > 0 ? this.findDeclaredOwner(declaration, scope) : undefined;
        for (const { name } of names) scope.variables.set(name, owner);
        if (owner) names.forEach((name) => this.aliases.add(name));
      }
    }
    return scope;
  }

  private addPart(owner: Of, node: t.Node, parent: t.Node): void {
    const [sequence, binds] = [sequenceOf(parent), this.listDeclared(node)];
    const isAlias = binds.some((name) => this.aliases.has(name));
    if (!sequence || !standsAlone(node, sequence)) this.entryOf(owner).otherUses.push(node);
    else this.entryOf(owner).parts.push({ node, sequence, role: findRole(node), binds, isAlias });
  }

  /** Gives the member that a node is about. Where it is about several, its children become their parts. */
  private visit(node: t.Node, position: Position<Of>): Of | typeof SEVERAL | undefined {
    const { statement, parent, grandparent } = position;
    const isName = node.type === 'Identifier' || node.type === 'JSXIdentifier';
    const named = isName ? findVariable(node.name, position.scope) : undefined;
    const isUse = named && this.types.isReferenced(node, parent!, grandparent);
    const [path, own] = this.held.get(node) ?? [undefined, isUse ? named : undefined];
    const isAssigned = grandparent?.type === 'AssignmentExpression' && grandparent.left === parent;
    const access = parent?.type === 'MemberExpression' && parent.object === node && !isAssigned ? parent : undefined;
    if (own) this.entryOf(own).mentions.push({ node, path, access, statement, within: position.within });
    if (own || ('source' in node && node.source)) return own;

    const [sequence, chain] = [sequenceOf(node), splitChain(node)];
    const within =
      !sequence || position.within.includes(sequence.kind) ? position.within : [...position.within, sequence.kind];
    const inner = { scope: this.openScope(node, position.scope), statement, within, parent: node, grandparent: parent };
    const children = chain ? [chain.head, ...chain.links] : listChildren(node, this.types);
    const byOwner = new Map<Of | typeof SEVERAL, t.Node[]>();
    for (const child of children) {
      const owner = this.visit(child, inner);
      if (owner) append(byOwner, owner, child);
    }
    const [first] = byOwner;
    if (!first) return undefined;
    // `export { a, version }` and `var a = require('./a'), fs = require('fs')` are more than a's entry.
    const isShared = /^(ExportNamed|Variable)Declaration$/.test(node.type) && sequence!.items.length > first[1].length;
    if (byOwner.size === 1 && !isShared) return first[0];
    for (const [owner, nodes] of byOwner)
      if (owner !== SEVERAL) for (const child of nodes) this.addPart(owner, child, node);
    return SEVERAL;
  }
}

/** `owners` gives each path's member. The entries are in the order of their first mentions. */
export function readEntries<Of extends ListedFile>(
  program: t.Program,
  owners: ReadonlyMap<ModulePath, Of>,
  types: typeof t,
): Map<Of, Entry<Of>> {
  const reader = new EntryReader(owners, types);
  reader.read(program);
  return reader.entries;
}
