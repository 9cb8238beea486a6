// Warnings about a barrel as it will be: two `export *` that give one name, and a member that reads it too early.
import path from 'node:path';
import type { Exports } from '../../core/exports';
import { findClashes, findEarlyBarrelReads } from '../../core/exports/barrels';
import { summariseModule } from '../../core/exports/module';
import { tryParse } from '../../core/exports/parser';
import { INSTALLED, relativePath } from '../../core/fs';
import { babelCore } from '../../core/lazy';
import { describeEarlyRead } from '../../core/resolve/members/warnings';
import type { Barrel } from './barrel';

export function findHazards(
  { file, text: before, script }: Barrel,
  text: string,
  lookup: Exports,
  findFile: (specifier: string) => string | undefined,
): string[] {
  const babel = babelCore();
  const { program } = (text === before ? undefined : tryParse(babel, text, file)) ?? script.ast;
  const { values, types, stars, loads } = summariseModule(program, babel.types, false);
  const toFiles = (specifiers: readonly string[]): string[] => [
    ...new Set(specifiers.flatMap((it) => findFile(it) ?? [])),
  ];
  const starred = toFiles(stars.map((it) => it.from));

  const clashes = findClashes(starred, lookup)
    .filter(({ name }) => !values.has(name) && !types.has(name))
    .map(({ name, files }) => {
      const both = files.map((it) => relativePath(path.dirname(file), it)).join(' and ');
      return `${both} both export "${name}", so export * passes on neither. Rename one, or export one by name.`;
    });

  function gives(member: string, name: string): boolean {
    const binding = values.get(name);
    if (binding) return 'from' in binding && findFile(binding.from) === member;
    return starred.includes(member) && lookup.origins(member, name).some((origin) => !origin.isType);
  }
  const members = toFiles(loads).filter((it) => !INSTALLED.test(it));
  return [...clashes, ...findEarlyBarrelReads(file, members, gives, lookup).map((it) => describeEarlyRead(it, file))];
}
