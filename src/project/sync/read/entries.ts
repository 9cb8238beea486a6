// Divides a list's code among its members. A member's entry is the code that holds its path, and the code that uses a name
// bound there.
import type * as t from '@babel/types';
import { isExportAssignment, requiredBy, withoutProperty } from '../../../core/parse/statements';
import { toKey } from '../../../core/resolve/members/keys';
import { type ModulePath, readProperty, type TakenName } from './paths';
import { findBindings, namesIn } from './scopes';
import { indexIn, type Sequence, sequenceOf } from './sequences';
import type { Tree } from './tree';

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
  readonly statement: t.Node;
}

/** A member, or a file that is gone. */
export interface ListedFile {
  /** Its file's name with no extension, or for an index, its folder's. */
  readonly name: string;
}

export interface Entry<Of extends ListedFile = ListedFile> {
  readonly owner: Of;
  /** These and the parts are in the file's order. */
  readonly references: Reference[];
  readonly parts: Part[];
  /** Uses in code that is about other members too, and is no list of them, as in `User.hasMany(Post)`. */
  readonly otherUses: t.Node[];
}

/** `users`, for the name `users.routes`. */
export const withoutSuffix = (name: string): string => name.replace(/(?<=.)\..*/s, '');

export const pathsOf = ({ references }: Entry): ModulePath[] => references.flatMap(({ path }) => path ?? []);

export const listVariables = ({ parts }: Entry): string[] =>
  parts.flatMap(({ binds }) => binds.map(({ name }) => name));

/** Whether an entry is nothing but `export *` lines. */
export const isStarred = ({ references }: Entry): boolean =>
  references.every(({ node }) => node.type === 'ExportAllDeclaration');

/** Whether an entry does no more than re-export its file, or load it. */
export const isReexport = ({ parts, otherUses }: Entry): boolean =>
  otherUses.length === 0 && parts.some(({ role }) => role !== 'import') && parts.every(({ role }) => role !== 'code');

/** The names that an entry takes by one of its paths, there or through a variable that holds the whole module. */
export function listTaken({ names, variable }: ModulePath, { references }: Entry): TakenName[] {
  const reads = references.filter(({ node }) => node.type === 'Identifier' && node.name === variable);
  return [...names, ...reads.flatMap(({ access }) => (access ? readProperty(access) : []))];
}

function listDeclarators(node: t.Node): readonly t.VariableDeclarator[] {
  const inner = (node.type === 'ExportNamedDeclaration' && node.declaration) || node;
  return inner.type === 'VariableDeclaration' ? inner.declarations : inner.type === 'VariableDeclarator' ? [inner] : [];
}

function listDeclared(node: t.Node): t.Identifier[] {
  if (node.type === 'TSImportEqualsDeclaration') return [node.id];
  return node.type === 'ImportDeclaration' ? namesIn(node) : listDeclarators(node).flatMap(namesIn);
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
function isNamedAfter(id: t.Node, owner: ListedFile): boolean {
  const wordsOf = (text: string): string => `-${toKey([text], 'kebab')}-`;
  return id.type === 'Identifier' && wordsOf(id.name).includes(wordsOf(withoutSuffix(owner.name)));
}

/** Whether a node is an item that can be copied or removed by itself. Parentheses lie outside it, and a case may fall into it. */
function standsAlone(node: t.Node, sequence: Sequence): boolean {
  const at = indexIn(sequence, node);
  const previous = sequence.items[at - 1];
  const isFallenInto = previous?.type === 'SwitchCase' && previous.consequent.length === 0;
  return at >= 0 && !node.extra?.parenthesized && !isFallenInto;
}

function findAccess(use: t.Node, tree: Tree): t.MemberExpression | undefined {
  const access = tree.outerOf(use);
  const above = tree.parentOf(access);
  const isAssigned = above?.type === 'AssignmentExpression' && above.left === access;
  return access?.type === 'MemberExpression' && access.object === use && !isAssigned ? access : undefined;
}

const SEVERAL = Symbol('several members');

/** `owners` gives each path's member. The entries are in the order of their first references. */
export function readEntries<Of extends ListedFile>(tree: Tree, owners: ReadonlyMap<ModulePath, Of>): Entry<Of>[] {
  const found: (Reference & { owner: Of })[] = [];
  const about = new Map<t.Node, Of | typeof SEVERAL>();
  const aliases = new Set<t.Identifier>();

  /** Notes that a node is about a member, and so is each node around it. */
  function mark(node: t.Node, owner: Of | typeof SEVERAL): void {
    for (let at = node; at !== tree.program && about.get(at) !== owner; at = tree.outerOf(at)!)
      about.set(at, about.has(at) ? SEVERAL : owner);
  }

  function addReference(node: t.Node, owner: Of, path?: ModulePath): void {
    const statement = tree.listOuter(node).at(-2) ?? node;
    found.push({ owner, node, path, statement, access: path ? undefined : findAccess(node, tree) });
    mark(node, owner);
  }

  function addAliases(declaration: t.Node, owner: Of): void {
    for (const id of listDeclared(declaration)) {
      aliases.add(id);
      const binding = findBindings(tree).get(id);
      if (binding?.declarations[0] === id) for (const use of binding.uses) addReference(use, owner);
    }
  }

  for (const [path, owner] of owners) addReference(path.holder, owner, path);
  const holdsPath = new Set(about.keys());
  for (const [{ holder }, owner] of owners)
    addAliases(holder.type === 'TSExternalModuleReference' ? tree.parentOf(holder)! : holder, owner);
  // `const usersRouter = mount(users)` is part of an entry, but `const app = createApp(config)` isn't, nor is a list of one.
  for (const node of tree.nodes) {
    if (node.type !== 'VariableDeclarator' || !node.init) continue;
    const owner = about.get(node.init);
    const isLoaded = holdsPath.has(node.init) && !/^(Object|Array)Expression$/.test(node.init.type);
    if (owner && owner !== SEVERAL && (isLoaded || isNamedAfter(node.id, owner))) addAliases(node, owner);
  }
  // `export { a, version }` and `var a = require('./a'), fs = require('fs')` are more than a's entry.
  for (const node of about.keys()) {
    const isLocalExport = node.type === 'ExportNamedDeclaration' && !node.source;
    const items = isLocalExport || node.type === 'VariableDeclaration' ? sequenceOf(node)!.items : [];
    if (items.some((item) => !about.has(item))) mark(node, SEVERAL);
  }

  const entries = new Map<Of, Entry<Of>>();
  for (const { owner, ...reference } of found.sort((a, b) => a.node.start! - b.node.start!)) {
    const entry = entries.get(owner) ?? { owner, references: [], parts: [], otherUses: [] };
    entries.set(owner, entry);
    entry.references.push(reference);
    // The largest node around the reference that is about this member alone.
    let { node } = reference;
    while (about.get(tree.outerOf(node)!) === owner) node = tree.outerOf(node)!;
    if (entry.parts.at(-1)?.node === node || entry.otherUses.at(-1) === node) continue;
    const sequence = sequenceOf(tree.outerOf(node)!);
    const binds = listDeclared(node);
    const isAlias = binds.some((id) => aliases.has(id));
    if (!sequence || about.get(node) !== owner || !standsAlone(node, sequence)) entry.otherUses.push(node);
    else entry.parts.push({ node, sequence, role: findRole(node), binds, isAlias });
  }
  return [...entries.values()];
}
