// The exports of an ES module, in JavaScript, TypeScript or Flow.
import type * as t from '@babel/types';
import type { Binding, Summary } from './summary';

type Space = 'value' | 'type';

const TYPES =
  /^(TS(Interface|TypeAlias)Declaration|TypeAlias|OpaqueType|InterfaceDeclaration|Declare(TypeAlias|Interface|OpaqueType))$/;

export function nameOf(node: t.Identifier | t.StringLiteral): string {
  return node.type === 'Identifier' ? node.name : node.value;
}

/** `type` or Flow's `typeof`, if a node imports or exports nothing that exists at run time. */
export function typeKindOf(node: t.Node): 'type' | 'typeof' | undefined {
  const kind = 'importKind' in node ? node.importKind : 'exportKind' in node ? node.exportKind : undefined;
  return kind === 'type' || kind === 'typeof' ? kind : undefined;
}

const isTypeOnly = (node: t.Node): boolean => typeKindOf(node) !== undefined;
const isAlsoType = (node: t.Node): boolean => /^(Class|TSEnum|TSModule)Declaration$/.test(node.type);

function holdsValue(body: t.Node | null | undefined): boolean {
  if (body?.type === 'TSModuleDeclaration') return holdsValue(body.body);
  return body?.type === 'TSModuleBlock' && body.body.some((node) => spaceOf(node, false) === 'value');
}

/** Whether a statement leaves anything at run time. In a declaration file, `declare` stands for what does. */
function spaceOf(node: t.Node, isAmbient: boolean): Space {
  if (node.type === 'ExportNamedDeclaration' && node.declaration) return spaceOf(node.declaration, isAmbient);
  if (node.type === 'ExportDefaultDeclaration') return spaceOf(node.declaration, isAmbient);
  if (TYPES.test(node.type) || isTypeOnly(node) || node.type === 'EmptyStatement') return 'type';
  const isDeclared = ('declare' in node && node.declare) || /^(TS)?Declare/.test(node.type);
  if (isDeclared && !isAmbient) return 'type';
  return node.type !== 'TSModuleDeclaration' || holdsValue(node.body) ? 'value' : 'type';
}

function namesOf(node: t.Node, types: typeof t): string[] {
  if (node.type === 'VariableDeclaration') return Object.keys(types.getOuterBindingIdentifiers(node));
  // Babel 8 gives `namespace A.B` a qualified name.
  const first = (id: t.Node | null | undefined): string[] =>
    id?.type === 'TSQualifiedName' ? first(id.left) : id?.type === 'Identifier' ? [id.name] : [];
  return first('id' in node ? node.id : undefined);
}

export interface ImportedName {
  readonly local: string;
  readonly from: string;
  /** `*` for the whole module. */
  readonly imported: string;
  readonly isType: boolean;
}

/** The names that a statement binds, if it is an import. */
export function importedNames(statement: t.Statement): ImportedName[] {
  if (statement.type !== 'ImportDeclaration') return [];
  return statement.specifiers.map((specifier) => ({
    local: specifier.local.name,
    from: statement.source.value,
    imported:
      specifier.type === 'ImportSpecifier'
        ? nameOf(specifier.imported)
        : specifier.type === 'ImportDefaultSpecifier'
          ? 'default'
          : '*',
    isType: isTypeOnly(statement) || isTypeOnly(specifier),
  }));
}

/** The names at the top of a module. A name may be both a value and a type. */
class Locals {
  readonly value = new Map<string, Binding>();
  readonly type = new Map<string, Binding>();
  readonly mutable = new Set<string>();

  constructor(body: readonly t.Statement[], types: typeof t, isAmbient: boolean) {
    for (const statement of body) {
      for (const { local, from, imported, isType } of importedNames(statement))
        this[isType ? 'type' : 'value'].set(local, { from, imported });
      const node = ('declaration' in statement && statement.declaration) || statement;
      for (const local of namesOf(node, types)) {
        this[spaceOf(node, isAmbient)].set(local, { local });
        if (isAlsoType(node)) this.type.set(local, { local });
        if (node.type === 'VariableDeclaration' && node.kind !== 'const') this.mutable.add(local);
      }
    }
  }
}

/** Whether a statement only passes names in or out. An import of no name is there for what it does. */
function onlyNames(node: t.Statement, isAmbient: boolean): boolean {
  if (node.type === 'ImportDeclaration') return node.specifiers.length > 0 || isTypeOnly(node);
  if (node.type === 'ExportNamedDeclaration' && !node.declaration) return true;
  if (node.type === 'ExportDefaultDeclaration' && node.declaration.type === 'Identifier') return true;
  return node.type === 'ExportAllDeclaration' || spaceOf(node, isAmbient) === 'type';
}

export function summariseModule({ body, directives }: t.Program, types: typeof t, isAmbient: boolean): Summary {
  const locals = new Locals(body, types, isAmbient);
  const exported = { value: new Map<string, Binding>(), type: new Map<string, Binding>() };
  const stars: Summary['stars'][number][] = [];

  function addLocal(name: string, local: string, typeOnly: boolean): void {
    const [value, type] = [locals.value.get(local), locals.type.get(local)];
    if (type || typeOnly) exported.type.set(name, type ?? value ?? { local });
    if (!typeOnly && (value || !type)) exported.value.set(name, value ?? { local });
  }

  function declare(name: string, local: string, node: t.Node): void {
    exported[spaceOf(node, isAmbient)].set(name, { local });
    if (isAlsoType(node)) exported.type.set(name, { local });
  }

  function addDefault(node: t.Node): void {
    const [local = 'default'] = node.type === 'Identifier' ? [node.name] : namesOf(node, types);
    // `export default a` copies a's value, which is as good as a's binding unless that can change.
    if (node.type === 'Identifier' && !locals.mutable.has(local)) addLocal('default', local, false);
    else declare('default', locals.mutable.has(local) ? 'default' : local, node);
  }

  function addNamed(node: t.ExportNamedDeclaration): void {
    const { declaration, source } = node;
    if (declaration) for (const local of namesOf(declaration, types)) declare(local, local, declaration);
    for (const specifier of node.specifiers) {
      const whole = specifier.type === 'ExportNamespaceSpecifier' ? '*' : 'default';
      const imported = specifier.type === 'ExportSpecifier' ? nameOf(specifier.local) : whole;
      const typeOnly = isTypeOnly(node) || isTypeOnly(specifier);
      if (source)
        exported[typeOnly ? 'type' : 'value'].set(nameOf(specifier.exported), { from: source.value, imported });
      else addLocal(nameOf(specifier.exported), imported, typeOnly);
    }
  }

  for (const node of body) {
    if (node.type === 'ExportDefaultDeclaration') addDefault(node.declaration);
    else if (node.type === 'ExportNamedDeclaration') addNamed(node);
    else if (node.type === 'ExportAllDeclaration') stars.push({ from: node.source.value, typesOnly: isTypeOnly(node) });
    else if (node.type === 'TSImportEqualsDeclaration' && node.isExport) addLocal(node.id.name, node.id.name, false);
  }

  const busy = body.some((node) => !onlyNames(node, isAmbient));
  return {
    format: 'module',
    values: exported.value,
    types: exported.type,
    stars,
    loads: body.flatMap((node) => ('source' in node && node.source && !isTypeOnly(node) ? [node.source.value] : [])),
    runs: busy,
    acts: busy || directives.some(({ value }) => value.value !== 'use strict'),
  };
}
