// A value as TypeScript declares it, for `import type * as X` and for declaration files, where no code can stand.
import type * as t from '@babel/types';
import { tryParse } from '../exports/parser';
import type { Members, Module, Value } from '../resolve/members/values';
import type { Loads } from './loads';
import * as n from './nodes';

/**
 * `module` is for a declaration file. `types` may load nothing, and then TypeScript counts the namespace's members only
 * where they are named. `value` serves `typeof` alone, and so needs no namespace.
 */
export type Declared = 'module' | 'types' | 'value';

/** Statements that give `name` the value's type. */
export function declare(name: string, value: Value, loads: Loads, as: Declared): t.Statement[] {
  const lines: string[] = [];
  const imported = (module: Module): string => loads.eager({ ...module, isType: as !== 'module' || undefined }).name;

  function bindingOf(key: string, member: Value): string {
    if (member.kind === 'module' && member.load !== 'async') return imported(member);
    const inner = loads.output.name(key.replace(/\W/g, '') || 'member');
    define(inner, member);
    return inner;
  }

  function typeOf(part: Value): string {
    if (part.kind === 'module')
      return `${part.load === 'async' ? '() => Promise<' : '('}typeof ${imported(part)}${part.load === 'async' ? '>' : ')'}`;
    if (part.kind === 'array') return `[${part.items.map(typeOf).join(', ')}]`;
    if (part.kind === 'pool') {
      // Once its declarations are bundled, a file of types is a namespace that `typeof` can't take.
      const modules = part.modules.filter((module) => !part.typeFiles?.includes(module.path));
      return modules.map((module) => `Omit<${typeOf(module)}, 'default'>`).join(' & ') || '{}';
    }
    if (part.kind === 'object' && part.entry)
      return `${typeOf(part.entry)} & typeof ${bindingOf('members', { ...part, entry: undefined })}`;
    if (part.kind !== 'object') return 'string';
    return `{ ${part.members.map(([key, member]) => `readonly ${JSON.stringify(key)}: ${typeOf(member)};`).join(' ')} }`;
  }

  function define(id: string, part: Value): void {
    if (part.kind !== 'object' || part.entry || as === 'value')
      return void lines.push(`declare const ${id}: ${typeOf(part)};`);
    const named = (part.types ?? []).filter(([, type]) => type.kind !== 'module' || type.importedName !== '*');
    const spelt = (key: string): string => (n.name(key).type === 'Identifier' ? key : JSON.stringify(key));
    const members: Members['members'] = [...part.members, ...named];
    const names = members.map(([key, member]) => `${bindingOf(key, member)} as ${spelt(key)}`);
    lines.push(`declare namespace ${id} { export { ${names.join(', ')} }; }`);
  }

  define(name, value);
  return tryParse(loads.output.babel, lines.join('\n'), 'ts', { sourceType: 'module', errorRecovery: true })!.program
    .body;
}
