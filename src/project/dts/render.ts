// From a value to the declaration file that gives it its type.
import path from 'node:path';
import type { Exports } from '../../core/exports';
import { findClashes } from '../../core/exports/barrels';
import { isInside, isRelative, readSource, relativeFrom, relativePath, splitName } from '../../core/fs';
import { compiledExtension } from '../../core/resolve/members/specifier';
import { type Module, starredModulesOf, type Value } from '../../core/resolve/members/values';
import { HEADER } from '../../service';

export interface Declarable {
  readonly root: string;
  readonly importerFolder: string;
  /** The object, and the array if any importer takes it. */
  readonly object: Value;
  readonly array?: Value;
  readonly exports: Exports | undefined;
  /** Members are what `require` gives. */
  readonly required: boolean;
  /** An importer passes its members on with `export *`. */
  readonly starred?: boolean;
  readonly quotesNames: boolean;
  /** The host's part of the query, with its `?`, by which the user's `*?raw` declaration applies. */
  readonly query: string;
}

export const literal = (text: string): string => JSON.stringify(text);
export const isWord = (key: string): boolean => /^[\p{IDS}_$][\p{IDC}$]*$/u.test(key);
export const nameOf = (key: string): string => (isWord(key) ? key : literal(key));

/** Leads an editor's "go to definition" from each `declare const` to the file that it stands for. */
function sourceMap(file: string, sources: ReadonlyMap<number, string>, lines: number): string {
  const [first] = sources.keys();
  // Column 14, the next source, and its start.
  const mappings = Array.from({ length: lines }, (_, line) =>
    !sources.has(line) ? '' : line === first ? 'cAAA' : 'cCAA',
  ).join(';');
  const map = JSON.stringify({
    version: 3,
    file: path.basename(file),
    sources: [...sources.values()],
    names: [],
    mappings,
  });
  return `//# sourceMappingURL=data:application/json;charset=utf-8;base64,${Buffer.from(map).toString('base64')}`;
}

/** The text of `file`, and of the files for its nested folders, whose names start with `stem`. */
export function render(subject: Declarable, file: string, stem: string): Map<string, string> {
  const { root, importerFolder, object, array, required, query } = subject;
  const files = new Map<string, string>();
  const lines = HEADER.split('\n');
  const sources = new Map<number, string>();
  const from = relativeFrom(path.dirname(file), importerFolder);

  /** Whether a package's name resolves to the same package from the root, where the declarations are. */
  function isInReach(module: Module): boolean {
    const real = path.resolve(importerFolder, module.path);
    const owner = real.split(`${path.sep}node_modules${path.sep}`)[0]!;
    return owner === real || isInside(owner, root);
  }

  function reference(module: Module): string {
    // By its name, a package gets its `exports` and its @types.
    if (!isRelative(module.specifier) && isInReach(module)) return literal(module.specifier);
    const { ext } = splitName(module.path.slice(module.path.lastIndexOf('/') + 1));
    const spelt = from(module.path);
    return literal(query || !/ts/.test(ext) ? spelt + query : spelt.slice(0, -ext.length) + compiledExtension(ext));
  }

  /** While a member doesn't parse, its export is the one that the last declaration named. */
  function exportName(module: Module): string {
    const last = module.unparsed === undefined ? [] : (readSource(file) ?? '').split('\n');
    const line = last.find((text) => text.endsWith(` from ${reference(module)};`));
    return /^(?:import|export) (?:type )?\{ (\S+) as /.exec(line ?? '')?.[1] ?? nameOf(module.importedName);
  }

  function nested(value: Value, at: number): string {
    const name = `${stem}-${at}`;
    for (const entry of render({ ...subject, object: value, array: undefined }, `${name}.d.ts`, name))
      files.set(...entry);
    return literal(relativePath(path.dirname(file), `${name}.js`));
  }

  let imports = 0;
  function typeOf(value: Value): string {
    if (value.kind === 'array') return value.items.length === 0 ? 'never[]' : `[${value.items.map(typeOf).join(', ')}]`;
    if (value.kind !== 'module') return 'string';
    const name = `_module${imports++}`;
    lines.push(
      `import ${value.importedName === '*' ? `* as ${name}` : `{ ${exportName(value)} as ${name} }`} from ${reference(value)};`,
    );
    return value.load === 'async' ? `() => Promise<typeof ${name}>` : `typeof ${name}`;
  }

  function declare(key: string, type: string, at: number, source?: string): void {
    if (source !== undefined) sources.set(lines.length, from(source));
    lines.push(`declare const _${at}: ${type};`, `export { _${at} as ${nameOf(key)} };`);
  }

  const types = object.kind === 'object' ? (object.types ?? []) : [];
  // A file of types passes them all on, and goes by its own key too if one of them has its name.
  const starred = starredModulesOf(object);
  lines.push(...starred.map((module) => `export * from ${reference(module)};`));
  // TypeScript refuses two `export *` that give one name, unless the file exports that name itself.
  const keys = new Set([...(object.kind === 'object' ? object.members : []), ...types].map(([key]) => key));
  const paths = starred.map((module) => path.resolve(importerFolder, module.path));
  for (const { name, files: both, origins } of subject.exports && !query ? findClashes(paths, subject.exports) : []) {
    if (keys.has(name) || !isWord(name)) continue;
    const shown = both.map((other) => relativePath(root, other)).join(' and ');
    const advice = `{ ${literal(`${shown} both export ${name}. Import it from its own file.`)}: never }`;
    lines.push(`type _${name} = ${advice};`);
    if (origins.some((origin) => !origin.isType)) lines.push(`declare const _${name}: ${advice};`);
    lines.push(`export { _${name} as ${name} };`);
  }
  const members = [...(object.kind === 'object' ? object.members : []), ...types].filter(
    ([key, value]) =>
      !(array && key === 'default') &&
      (subject.quotesNames || isWord(key)) &&
      !(value.kind === 'module' && value.isType && value.importedName === '*'),
  );
  for (const [at, [key, value]] of members.entries()) {
    if (value.kind === 'object') {
      const folder = nested({ ...value, entry: undefined }, at);
      if (value.entry) declare(key, `(${typeOf(value.entry)}) & typeof import(${folder})`, at, value.entry.path);
      else lines.push(`export * as ${nameOf(key)} from ${folder};`);
    } else if (value.kind === 'module' && (value.missingExport ?? value.isType)) {
      const type = value.isType ? value.importedName : value.importedType;
      if (type !== undefined) lines.push(`export type { ${nameOf(type)} as ${nameOf(key)} } from ${reference(value)};`);
    } else if (value.kind === 'module' && value.importedType !== undefined && value.load !== 'async') {
      lines.push(`type _${at} = import(${reference(value)}).${value.importedType};`);
      declare(key, typeOf(value), at, value.path);
    } else if (value.kind !== 'module' || value.load === 'async') {
      declare(key, typeOf(value), at, 'path' in value ? value.path : undefined);
    } else if (value.importedName !== '*') {
      // A re-export keeps a class's type as well as its value.
      lines.push(`export { ${exportName(value)} as ${nameOf(key)} } from ${reference(value)};`);
    } else if (required)
      lines.push(`import _${at} = require(${reference(value)});`, `export { _${at} as ${nameOf(key)} };`);
    else lines.push(`export * as ${nameOf(key)} from ${reference(value)};`);
  }
  if (array) declare('default', typeOf(array), members.length);
  // Without a default export, this keeps TypeScript from making one up. But two `export *` would clash over it.
  else if (!required && !subject.starred) lines.push('export type __esModule = never;');
  lines.push('export {};');
  if (sources.size > 0) lines.push(sourceMap(file, sources, lines.length));
  return files.set(file, `${lines.join('\n')}\n`);
}

/** Whether a text that `render` gave has the array as its default export. */
export const declaresArray = (text: string): boolean => /^export \{ _\d+ as default \};$/m.test(text);
