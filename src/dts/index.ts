// From a project's wildcards to the files of .wildcard/. It writes nothing itself.
import path from 'node:path';
import { attempt, quoted } from '../errors';
import { hash } from '../fs/io';
import { OUTPUT, SIGNATURE } from '../generated';
import { readQuery } from '../options';
import { Disk } from '../fs';
import { isInside, isRelative, relativePath, withSlashes } from '../fs/paths';
import type { FileContext } from '../config/context';
import { resolveWildcard } from '../resolve';
import { splitSpecifier } from '../resolve/glob/specifier';
import { isNativeModule } from '../resolve/members/specifier';
import { type ResolvedImport, listMembers } from '../transform/analyze';
import { type Ambient, renderAmbients } from './ambient';
import { gapFinder } from './gaps';
import { isWord, render, type Declarable } from './render';
import { isFree } from './output';
import type { Tsconfig } from './tsconfig';
import { renderUnion } from './union';

export interface WildcardUse {
  readonly resolved: ResolvedImport;
  readonly context: FileContext;
}

export interface Remark {
  readonly use: WildcardUse;
  readonly message: string;
  /** The wildcard got no types at all. */
  readonly fatal?: boolean;
}

export interface DeclarationsInput {
  readonly root: string;
  readonly uses: readonly WildcardUse[];
  readonly sources: ReadonlyMap<string, string>;
  readonly tsconfig: Tsconfig;
}

/**
 * The path under .wildcard/types at which TypeScript, by `rootDirs`, looks for a specifier, if a file can stand there.
 * That is best: it belongs to one folder, and captures no other import.
 */
function findMirror(
  { resolved: { syntax }, context }: WildcardUse,
  { root, tsconfig }: DeclarationsInput,
): string | undefined {
  const { specifier } = syntax;
  if (!isRelative(specifier) || /[\\\0]/.test(specifier)) return undefined;
  const target = path.resolve(context.importer, '..', specifier);
  if (!isInside(root, target) || !isInside(root, context.importer)) return undefined;
  const segments = path.relative(root, target).split(path.sep);
  const isUnnameable = (name: string): boolean =>
    Buffer.byteLength(name) > 240 || (process.platform === 'win32' && /[*?"<>|:\p{Cc}]|[. ]$/u.test(name));
  if (segments.some(isUnnameable) || Buffer.byteLength(target) > 900) return undefined;
  const mirror = path.join(root, OUTPUT, 'types', ...segments);
  const mustNameFile =
    tsconfig.followsNode &&
    syntax.form !== 'require' &&
    (syntax.form === 'import()' || isNativeModule(context, new Disk()));
  // Jest takes any .ts file in __tests__ for a suite, so a package.json stands there, and points to the declaration.
  const isAmongTests = segments.includes('__tests__');
  if (mustNameFile && (isAmongTests || !specifier.endsWith('.js'))) return undefined;
  const file = mustNameFile
    ? `${mirror.slice(0, -3)}.d.ts`
    : path.join(mirror, isAmongTests ? 'package.json' : 'index.d.ts');
  return isFree(root, file) ? file : undefined;
}

function createSubject(
  { resolved, context }: WildcardUse,
  { root, tsconfig }: DeclarationsInput,
  withArray: boolean,
): Declarable {
  const { syntax, wildcard } = resolved;
  const { rest } = readQuery(splitSpecifier(syntax.specifier).query);
  return {
    root,
    importerFolder: path.dirname(context.importer),
    object: listMembers(resolved) ?? { kind: 'object', members: [] },
    array: withArray ? attempt(() => wildcard?.select({ kind: 'array' })) : undefined,
    exports: wildcard?.exports,
    required: syntax.form === 'require',
    quotesNames: tsconfig.quotesNames,
    query: rest && `?${rest}`,
  };
}

/** The use as another file of its folder would have it, so that the importer is among the members. */
function fromOutside({ resolved, context }: WildcardUse): WildcardUse {
  const importer = path.join(path.dirname(context.importer), `\0${path.extname(context.importer)}`);
  const wildcard = attempt(() => resolveWildcard(resolved.syntax, { ...context, importer }, new Disk()));
  return { resolved: { ...resolved, wildcard: wildcard ?? resolved.wildcard } as ResolvedImport, context };
}

/** Whether a use's type would be wrong if its own file were among the members. Merged names and `export *` don't mind. */
function needsExactMembers({ resolved }: WildcardUse): boolean {
  const { bindings, node } = resolved.syntax;
  const values = resolved.status === 'expanded' ? resolved.values : [];
  const isWhole = bindings.some(({ selection }, at) => selection.kind !== 'member' && values[at]?.kind !== 'pool');
  return isWhole && node.type !== 'ExportAllDeclaration';
}

function withParameter(specifier: string, parameter: string): string {
  return `${specifier}${splitSpecifier(specifier).query ? '&' : '?'}${parameter}`;
}

/** A specifier that means the same as this use's, and that the other uses don't share. */
function ownSpelling({ resolved: { syntax, wildcard }, context }: WildcardUse, all: readonly WildcardUse[]): string {
  const [base = ''] = wildcard?.bases ?? [];
  if (all.some((other) => other.resolved.wildcard?.bases[0] !== base)) {
    const { query } = splitSpecifier(syntax.specifier);
    const folder = withSlashes(path.relative(context.root, base));
    return `/${folder && `${folder}/`}${wildcard?.pattern}${query && `?${query}`}`;
  }
  // A file is never its own member, so this changes nothing but the spelling.
  const isOnlyFile = all.every((other) => other.context.importer === context.importer);
  return withParameter(
    syntax.specifier,
    syntax.form === 'require' || isOnlyFile
      ? `import=${syntax.form === 'require' ? '*' : 'default'}`
      : `exclude=./${path.basename(context.importer)}`,
  );
}

const takes = (use: WildcardUse, kind: string): boolean =>
  use.resolved.syntax.bindings.some((binding) => binding.selection.kind === kind);

function remarksOn(use: WildcardUse, hasArray: boolean): string[] {
  const { node, specifier, form } = use.resolved.syntax;
  if (form === 'require' && node.type === 'CallExpression' && /\.[cm]?tsx?$/.test(use.context.importer)) {
    return [`TypeScript gives require() no type. Write: import X = require('${specifier}')`];
  }
  if (!hasArray || !takes(use, 'object') || node.type === 'ExportAllDeclaration') return [];
  return [
    `Its type has a "default" that the object lacks, as the array is imported too. Import that from '${withParameter(specifier, 'import=*')}'.`,
  ];
}

export function declarations(input: DeclarationsInput): { files: Map<string, string>; remarks: Remark[] } {
  const { root, sources } = input;
  const modules = path.join(root, OUTPUT, 'modules');
  const files = new Map([[path.join(root, OUTPUT, '.gitignore'), '*\n']]);
  const remarks: Remark[] = [];
  const ambients: Ambient[] = [];
  const gapsOf = gapFinder(input.tsconfig, sources);

  // Uses that TypeScript can't tell apart must share one declaration.
  const groups = new Map<string, { mirror: string | undefined; uses: WildcardUse[] }>();
  for (const use of input.uses.filter(({ resolved }) => resolved.wildcard && !resolved.syntax.dialect)) {
    const mirror = findMirror(use, input);
    const id = mirror ? withSlashes(path.relative(root, mirror)) : `name ${use.resolved.syntax.specifier}`;
    groups.set(id, { mirror, uses: [...(groups.get(id)?.uses ?? []), use] });
  }

  for (const [id, { mirror, uses: all }] of groups) {
    // Editors offer no auto-import from a file in another folder's node_modules.
    const stem = path.join(modules, 'node_modules', hash(id));
    const hasArray = all.some((use) => takes(use, 'array'));
    const starred = all.some((use) => use.resolved.syntax.node.type === 'ExportAllDeclaration');
    // A bare import has no type to get wrong.
    const typed = all.filter((use) => !takes(use, 'effects'));
    const isPointer = mirror?.endsWith('.json');
    const file = mirror && !isPointer ? mirror : `${stem}.d.ts`;
    const describe = (
      uses: readonly WildcardUse[],
    ): { subjects: Declarable[]; first: Map<string, string>; differs: boolean } => {
      const subjects = uses.map((use) => ({ ...createSubject(use, input, hasArray), starred }));
      if (typed.length === 0) subjects[0] = { ...subjects[0]!, object: { kind: 'object', members: [] } };
      const [first, ...others] = subjects.map((subject) => render(subject, file, stem));
      return {
        subjects,
        first: first!,
        differs: others.some((it) => JSON.stringify([...it]) !== JSON.stringify([...first!])),
      };
    };
    const exact = describe(typed.length > 0 ? typed : all.slice(0, 1));
    // Uses may differ only in that a file is never its own member.
    const lenient = exact.differs
      ? describe(typed.map((use) => (needsExactMembers(use) ? use : fromOutside(use))))
      : exact;
    const { subjects, first, differs } = lenient.differs ? exact : lenient;
    // Elsewhere each folder would have a declaration of its own, so the project mustn't fail on Windows alone.
    const isPooled =
      differs && process.platform === 'win32' && !mirror && isRelative(all[0]!.resolved.syntax.specifier);
    if (differs) {
      const problem = isPooled
        ? 'On Windows, its type has the members of another use of the specifier too'
        : "TypeScript can't tell this from another use of the specifier, whose members differ";
      remarks.push(
        ...typed.map((use) => ({ use, message: `${problem}. Write '${ownSpelling(use, typed)}'.`, fatal: !isPooled })),
      );
      if (!isPooled) continue;
    }
    for (const it of isPooled ? renderUnion(subjects, file, stem) : first) files.set(...it);
    if (mirror && isPointer)
      files.set(mirror, `${JSON.stringify({ '//': SIGNATURE, types: relativePath(path.dirname(mirror), file) })}\n`);
    const { object, array } = subjects[0]!;
    const unnamed =
      object.kind === 'object' && !input.tsconfig.quotesNames
        ? object.members.map(([key]) => key).filter((key) => !isWord(key))
        : [];
    if (unnamed.length > 0)
      remarks.push({
        use: all[0]!,
        message: `Before 5.6, TypeScript can't name the member ${quoted(unnamed.slice(0, 3))}, which gets no type.`,
      });
    const hasDefault =
      array !== undefined || (object.kind === 'object' && object.members.some(([key]) => key === 'default'));
    if (!mirror)
      ambients.push({
        specifier: all[0]!.resolved.syntax.specifier,
        members: relativePath(modules, `${stem}.js`),
        hasDefault,
      });
    for (const [at, use] of typed.entries()) {
      const onlyArray = use.resolved.syntax.bindings.every((binding) => binding.selection.kind === 'array');
      const gaps = at > 0 ? [] : gapsOf({ ...subjects[0]!, object: (onlyArray && array) || object });
      remarks.push(...[...gaps, ...remarksOn(use, hasArray)].map((message) => ({ use, message })));
    }
  }

  for (const [name, text] of renderAmbients(ambients, [...sources.values(), ...files.values()]))
    files.set(path.join(modules, name), text);
  return { files, remarks };
}
