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

  function bindingOf(key: string, it: Value): string {
    if (it.kind === 'module' && it.load !== 'async') return imported(it);
    const inner = loads.output.name(key.replace(/\W/g, '') || 'member');
    define(inner, it);
    return inner;
  }

  function typeOf(it: Value): string {
    if (it.kind === 'module')
      return `${it.load === 'async' ? '() => Promise<' : '('}typeof ${imported(it)}${it.load === 'async' ? '>' : ')'}`;
    if (it.kind === 'array') return `[${it.items.map(typeOf).join(', ')}]`;
    if (it.kind === 'pool') {
      // Once its declarations are bundled, a file of types is a namespace that `typeof` can't take.
      const modules = it.modules.filter((module) => !it.typeFiles?.includes(module.path));
      return modules.map((module) => `Omit<${typeOf(module)}, 'default'>`).join(' & ') || '{}';
    }
    if (it.kind === 'object' && it.entry)
      return `${typeOf(it.entry)} & typeof ${bindingOf('members', { ...it, entry: undefined })}`;
    if (it.kind !== 'object') return 'string';
    return `{ ${it.members.map(([key, member]) => `readonly ${JSON.stringify(key)}: ${typeOf(member)};`).join(' ')} }`;
  }

  function define(id: string, it: Value): void {
    if (it.kind !== 'object' || it.entry || as === 'value')
      return void lines.push(`declare const ${id}: ${typeOf(it)};`);
    const named = (it.types ?? []).filter(([, type]) => type.kind !== 'module' || type.importedName !== '*');
    const spelt = (key: string): string => (n.name(key).type === 'Identifier' ? key : JSON.stringify(key));
    const members: Members['members'] = [...it.members, ...named];
    const names = members.map(([key, member]) => `${bindingOf(key, member)} as ${spelt(key)}`);
    lines.push(`declare namespace ${id} { export { ${names.join(', ')} }; }`);
  }

  define(name, value);
  return tryParse(loads.output.babel, lines.join('\n'), 'ts', { sourceType: 'module', errorRecovery: true })!.program
    .body;
}
