// From a project's wildcards to the files of .wildcard/. It writes nothing itself.
import path from 'node:path';
import type { Cache } from '../../core/cache';
import { ignoreUserError } from '../../core/errors';
import { Disk, hash, isRelative, isTypeScriptFile, readSource, relativePath, withSlashes } from '../../core/fs';
import { quoted } from '../../core/messages';
import { readQuery } from '../../core/options';
import { resolveWildcard } from '../../core/resolve';
import { splitSpecifier, withParameter } from '../../core/resolve/glob/specifier';
import { listMembers, OUTPUT, type ResolvedImport, SIGNATURE } from '../../service';
import { type Ambient, readNames, renderNames, renderPatterns } from './ambient';
import { gapFinder } from './gaps';
import { createIsOwned, type Owners, ownersFile, readOwners, renderOwners } from './owners';
import { type Loads, Placement, type WildcardUse } from './placement';
import { type Declarable, declaresArray, isWord, render } from './render';
import type { TypeScriptSetup } from './tsconfig';
import { renderUnion } from './union';

export type { WildcardUse };

export interface Remark {
  readonly use: WildcardUse;
  readonly message: string;
  /** The wildcard got no types at all. */
  readonly fatal?: boolean;
}

export interface DeclarationsInput {
  readonly root: string;
  readonly cache: Cache;
  readonly uses: readonly WildcardUse[];
  readonly sources: ReadonlyMap<string, string>;
  readonly typeScript: TypeScriptSetup;
  readonly loads: Loads;
  /** Whether a file is there, but its wildcards can't be made out. */
  isBroken(file: string): boolean;
}

function createSubject(
  { resolved, context }: WildcardUse,
  { root, typeScript }: DeclarationsInput,
  withArray: boolean,
): Declarable {
  const { syntax, wildcard } = resolved;
  const { rest } = readQuery(splitSpecifier(syntax.specifier).query);
  return {
    root,
    importerFolder: path.dirname(context.importer),
    object: listMembers(resolved) ?? { kind: 'object', members: [] },
    array: withArray ? ignoreUserError(() => wildcard?.select({ kind: 'array' })) : undefined,
    exports: wildcard?.exports,
    required: syntax.form === 'require',
    quotesNames: typeScript.quotesNames,
    query: rest && `?${rest}`,
  };
}

/** The use as another file of its folder would have it, so that the importer is among the members. */
function fromOutside(use: WildcardUse, cache: Cache): WildcardUse {
  const { resolved, context } = use;
  const importer = path.join(path.dirname(context.importer), `\0${path.extname(context.importer)}`);
  const wildcard = ignoreUserError(() => resolveWildcard(resolved.syntax, { ...context, importer }, new Disk(cache)));
  return { ...use, resolved: { ...resolved, wildcard: wildcard ?? resolved.wildcard } as ResolvedImport };
}

/** Whether a use's type would be wrong if its own file were among the members. Merged names and `export *` don't mind. */
function needsExactMembers({ resolved }: WildcardUse): boolean {
  const { bindings, node } = resolved.syntax;
  const values = resolved.status === 'expanded' ? resolved.values : [];
  const isWhole = bindings.some(({ selection }, at) => selection.kind !== 'member' && values[at]?.kind !== 'pool');
  return isWhole && node.type !== 'ExportAllDeclaration';
}

/** A specifier that means the same as this use's, and that the other uses don't share. */
function ownSpelling({ resolved: { syntax, wildcard }, context }: WildcardUse, all: readonly WildcardUse[]): string {
  const [base = ''] = wildcard?.bases ?? [];
  if (all.some((other) => other.resolved.wildcard?.bases[0] !== base)) {
    const { query } = splitSpecifier(syntax.specifier);
    // A relative path is safest, since a host may have another root than Babel's.
    const folder = isRelative(syntax.specifier)
      ? `/${withSlashes(path.relative(context.root, base))}/`.replace('//', '/')
      : `${relativePath(path.dirname(context.importer), base)}/`;
    return `${folder}${wildcard?.pattern}${query && `?${query}`}`;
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
  if (form === 'require' && node.type === 'CallExpression' && isTypeScriptFile(use.context.importer)) {
    return [`TypeScript gives require() no type. Write: import X = require('${specifier}')`];
  }
  if (!hasArray || !takes(use, 'object') || node.type === 'ExportAllDeclaration') return [];
  return [
    `Its type has a "default" that the object lacks, as the array is imported too. Import that from '${withParameter(specifier, 'import=*')}'.`,
  ];
}

interface Group {
  /** It names the group's files, and is the same whichever file stands at the mirror. */
  readonly id: string;
  /** A group has a mirror, or else is declared by name in a folder's names.d.ts. */
  readonly mirror?: string;
  readonly nameFolder?: string;
  readonly uses: readonly WildcardUse[];
}

/** Uses that TypeScript can't tell apart must share one declaration. */
function groupUses({ root, uses }: DeclarationsInput, placement: Placement): Group[] {
  const groups = new Map<string, { mirror: string | undefined; uses: WildcardUse[] }>();
  for (const use of uses.filter(({ resolved }) => resolved.wildcard && !resolved.syntax.dialect)) {
    for (const mirror of new Set(placement.configsFor(use).map((config) => placement.findMirror(use, config)))) {
      const id = mirror ? withSlashes(path.relative(root, mirror)) : `name ${use.resolved.syntax.specifier}`;
      if (!groups.get(id)?.uses.push(use)) groups.set(id, { mirror, uses: [use] });
    }
  }
  return [...groups].flatMap(([id, { mirror, uses: all }]): Group[] => {
    if (mirror) return [{ id, mirror: placement.hideMirror(mirror, all), uses: all }];
    return [...placement.partByNameFolder(all)].map(([nameFolder, part]) => ({
      id: nameFolder === placement.modules ? id : `${path.basename(nameFolder)} ${id}`,
      nameFolder,
      uses: part,
    }));
  });
}

/** Each importer's declarations. A broken one has those of its last good save, if they are on record. */
function findOwners({ root, isBroken }: DeclarationsInput, groups: readonly Group[]): Owners {
  const owners: Owners = new Map();
  for (const { id, mirror, uses } of groups) {
    const owned = { hash: hash(id), mirror: mirror && withSlashes(path.relative(root, mirror)) };
    for (const importer of new Set(uses.map((use) => use.context.importer)))
      owners.set(importer, [...(owners.get(importer) ?? []), owned]);
  }
  for (const [importer, last] of readOwners(root)) {
    if (!isBroken(importer)) continue;
    const added = (owners.get(importer) ?? []).filter((owned) => !last.some((other) => other.hash === owned.hash));
    owners.set(importer, [...last, ...added]);
  }
  return owners;
}

export interface Declarations {
  readonly files: Map<string, string>;
  /** Whether a file that is there must stay as it is, for an importer that is broken. */
  isKept(file: string): boolean;
  readonly remarks: Remark[];
  /** What to change in the configs. */
  readonly advice: string[];
  /** Under some config, tsc would fail on a wildcard for want of its types. */
  readonly failsTsc: boolean;
}

export function declarations(input: DeclarationsInput): Declarations {
  const { root, sources, typeScript } = input;
  const placement = new Placement(root, typeScript.configs, input.loads);
  const { modules } = placement;
  const files = new Map([[path.join(root, OUTPUT, '.gitignore'), '*\n']]);
  const remarks: Remark[] = [];
  const gapsOf = gapFinder(sources);
  const groups = groupUses(input, placement);
  const owners = findOwners(input, groups);
  const isKept = createIsOwned(
    root,
    [...owners].flatMap(([importer, owned]) => (input.isBroken(importer) ? owned : [])),
  );
  /** By folder and then by specifier. */
  const names = new Map<string, Map<string, Ambient>>();
  for (const folder of placement.listNameFolders()) {
    const kept = readNames(folder).filter(({ members }) => isKept(members));
    names.set(folder, new Map(kept.map((ambient) => [ambient.specifier, ambient])));
  }

  for (const { id, mirror, nameFolder, uses: all } of groups) {
    // Editors offer no auto-import from a file in another folder's node_modules.
    const stem = path.join(modules, 'node_modules', hash(id));
    const isPointer = mirror?.endsWith('.json');
    const file = mirror && !isPointer ? mirror : `${stem}.d.ts`;
    // What an importer that doesn't parse takes from its wildcard is known only by the last declaration.
    const last = isKept(file) ? readSource(file) : undefined;
    const guess = all.find((use) => use.isGuess);
    // A bare import has no type to get wrong.
    const known = all.filter((use) => !takes(use, 'effects'));
    if (last !== undefined && known.length === 0) continue;
    const typed = known.length === 0 && guess ? [guess] : known;
    const hasArray = all.some((use) => takes(use, 'array')) || declaresArray(last ?? '');
    const starred = all.some((use) => use.resolved.syntax.node.type === 'ExportAllDeclaration');
    const describe = (
      uses: readonly WildcardUse[],
    ): { subjects: Declarable[]; first: Map<string, string>; differs: boolean } => {
      const subjects = uses.map((use) => ({ ...createSubject(use, input, hasArray), starred }));
      if (typed.length === 0) subjects[0] = { ...subjects[0]!, object: { kind: 'object', members: [] } };
      const [first, ...others] = subjects.map((subject) => render(subject, file, stem));
      return {
        subjects,
        first: first!,
        differs: others.some((texts) => JSON.stringify([...texts]) !== JSON.stringify([...first!])),
      };
    };
    const exact = describe(typed.length > 0 ? typed : all.slice(0, 1));
    // Uses may differ only in that a file is never its own member.
    const lenient = exact.differs
      ? describe(typed.map((use) => (needsExactMembers(use) ? use : fromOutside(use, input.cache))))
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
    for (const entry of isPooled ? renderUnion(subjects, file, stem) : first) files.set(...entry);
    if (mirror && isPointer)
      files.set(mirror, `${JSON.stringify({ '//': SIGNATURE, types: relativePath(path.dirname(mirror), file) })}\n`);
    const { object, array } = subjects[0]!;
    const unnamed =
      object.kind === 'object' && !input.typeScript.quotesNames
        ? object.members.map(([key]) => key).filter((key) => !isWord(key))
        : [];
    if (unnamed.length > 0)
      remarks.push({
        use: all[0]!,
        message: `Before 5.6, TypeScript can't name the member ${quoted(unnamed.slice(0, 3))}, which gets no type.`,
      });
    const hasDefault =
      array !== undefined || (object.kind === 'object' && object.members.some(([key]) => key === 'default'));
    const { specifier } = all[0]!.resolved.syntax;
    if (nameFolder)
      names.get(nameFolder)!.set(specifier, { specifier, members: relativePath(nameFolder, `${stem}.js`), hasDefault });
    for (const [at, use] of typed.entries()) {
      const onlyArray = use.resolved.syntax.bindings.every((binding) => binding.selection.kind === 'array');
      const gaps =
        at > 0
          ? []
          : gapsOf({ ...subjects[0]!, object: (onlyArray && array) || object }, placement.configsFor(use)[0]!);
      remarks.push(...[...gaps, ...remarksOn(use, hasArray)].map((message) => ({ use, message })));
    }
  }

  const declared = [...names].filter(([, ambients]) => ambients.size > 0);
  const specifiers = declared.flatMap(([, ambients]) => [...ambients.keys()]);
  if (specifiers.length > 0)
    files.set(
      path.join(modules, 'patterns.d.ts'),
      renderPatterns(specifiers, [...sources.values(), ...files.values()]),
    );
  for (const [folder, ambients] of declared) files.set(...renderNames(folder, [...ambients.values()]));
  if (owners.size > 0) files.set(ownersFile(root), renderOwners(root, owners));
  const needy = [...new Set(groups.flatMap(({ uses }) => uses))].filter((use) => !takes(use, 'effects'));
  const unserved = needy.flatMap((use) =>
    placement.listCheckers(use).filter((config) => !placement.serves(config, use)),
  );
  const failsTsc =
    unserved.length > 0 || remarks.some(({ use, fatal }) => fatal && placement.listCheckers(use).length > 0);
  return { files, isKept, remarks, advice: [...typeScript.advise(unserved), ...placement.advise()], failsTsc };
}
