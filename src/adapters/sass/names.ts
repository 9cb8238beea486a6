// The names that a stylesheet gives to whoever loads it, read from its text.
import path from 'node:path';
import { readSource, statKind } from '../../core/fs';

/** From a definition, such as `$gap`, `@mixin pad` or `@function space`, to the file that makes it. */
export type Definitions = Map<string, string>;

const COMMENT_OR_TEXT = /\/\*[^]*?\*\/|url\([^)'"]*\)|\/\/.*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g;
const DEFINITION =
  /(?:^|;)[ \t\f\ufeff]*(?:(\$[-\w\P{ASCII}]+)[ \t\f\r\n]*:|(@mixin\s|@function\s|=)[ \t\f\r\n]*([-\w\P{ASCII}]+))/gmu;
const LOAD =
  /(?:^|;)[ \t\f\ufeff]*@(use|forward|import)\s*['"]([^'"]+)['"](?:\s+as\s+(?!\s)([\w-]*)(\*)?)?(?:\s+(show|hide)\s+([$\w-]+(?:\s*,\s*[$\w-]+)*))?/gm;

/** `@mixin pad` → `pad`, and `$gap` → `$gap`. */
export const nameOf = (definition: string): string => definition.replace(/^@\w+ /, '');

/** To Sass, `a_b` and `a-b` are one name. */
const normalize = (name: string): string => name.replaceAll('_', '-');

/** What a stylesheet's own text sets at its top level. Private names are left out. */
export function definitionsIn(file: string, text: string): string[] {
  let top = text.replace(COMMENT_OR_TEXT, '');
  if (file.endsWith('.sass')) top = top.replace(/^[ \t].*/gm, '');
  for (let before; before !== top;) [before, top] = [top, top.replace(/\{[^{}]*\}/g, ';').replace(/\([^()]*\)/g, '')];
  const definitions = [...top.matchAll(DEFINITION)].map(([, variable, keyword, name]) => {
    const kind = keyword?.startsWith('@function') ? '@function' : '@mixin';
    return normalize(variable ?? `${kind} ${name}`);
  });
  return definitions.filter((definition) => !/[$ ]-/.test(definition));
}

/** The variables that a stylesheet sets with `!global`, at any depth. */
export function globalsIn(text: string): string[] {
  const assignments = text.replace(COMMENT_OR_TEXT, '').matchAll(/(\$[\w-]+)\s*:[^;{}\n]*!global/g);
  return [...assignments].map(([, name]) => normalize(name!));
}

/** One `@use`, `@forward` or `@import`. */
interface Load {
  readonly rule: string;
  readonly url: string;
  /** It has `as *`. */
  readonly isGlobal: boolean;
  /** A definition of the loaded file, as this rule passes it on. There is none if the rule hides it. */
  rename(definition: string): string | undefined;
}

export function loadsIn(text: string): Load[] {
  const code = text.replace(COMMENT_OR_TEXT, (match) => (match.startsWith('/') ? '' : match));
  return [...code.matchAll(LOAD)].map(([, rule = '', url = '', prefix = '', star, filter, list = '']) => ({
    rule,
    url,
    isGlobal: star !== undefined && prefix === '',
    rename(definition) {
      const renamed = definition.replace(/[$ ]/, (start) => start + normalize(prefix));
      const isListed = normalize(list)
        .split(/[\s,]+/)
        .includes(nameOf(renamed));
      return isListed === (filter === 'show') ? renamed : undefined;
    },
  }));
}

/** The stylesheet at a relative URL: `a` may be `a.scss`, `_a.sass` or `a/_index.scss`. */
function findBeside(file: string, url: string): string | undefined {
  const target = path.resolve(file, '..', url.replace(/\.s[ac]ss$/, ''));
  return [target, path.join(target, 'index')]
    .flatMap((stem) => [stem, path.join(path.dirname(stem), `_${path.basename(stem)}`)])
    .flatMap((stem) => [`${stem}.scss`, `${stem}.sass`])
    .find((candidate) => statKind(candidate) === 'file');
}

/** `parts/_a.scss`, `parts/a/_index.scss` and `@/parts/a` → `a`. */
const stemOf = (file: string): string => path.parse(file.replace(/[\\/]_?index\.\w+$/, '')).name.replace(/^_/, '');

export function definitionsOfEach(members: readonly string[]): Definitions[] {
  const known = new Map<string, Definitions>();

  function read(file: string): Definitions {
    if (known.has(file)) return known.get(file)!;
    const definitions: Definitions = new Map();
    known.set(file, definitions);
    const text = file.endsWith('.css') ? '' : (readSource(file) ?? '');
    const borrowed = new Set<string>();
    for (const { rule, url, isGlobal, rename } of loadsIn(text)) {
      if (rule === 'use' && !isGlobal) continue;
      // Only Sass can follow an alias or a load path, but a member is known by its name.
      const loaded =
        findBeside(file, url) ?? members.find((member) => rule === 'use' && stemOf(member) === stemOf(url));
      for (const [definition, origin] of loaded ? [...read(loaded)] : []) {
        const renamed = rename(definition);
        if (rule === 'use') borrowed.add(definition);
        // `@import` makes a copy, where `@forward` passes on the thing itself.
        else if (renamed) definitions.set(renamed, rule === 'import' ? file : origin);
      }
    }
    for (const definition of definitionsIn(file, text)) {
      // After `@use 'a' as *`, to set one of a's variables defines nothing new.
      if (!definition.startsWith('$') || !borrowed.has(definition)) definitions.set(definition, file);
    }
    return definitions;
  }

  return members.map(read);
}
