// What may go wrong in a barrel as a whole: two lines give one name, or a member reads it too early.
import path from 'node:path';
import type { Exports } from '../../../core/exports';
import { findClashes, findEarlyBarrelReads } from '../../../core/exports/barrels';
import { summariseModule } from '../../../core/exports/module';
import { INSTALLED, isScriptFile, relativePath } from '../../../core/fs';
import { append } from '../../../core/guards';
import { babelCore } from '../../../core/lazy';
import { describeEarlyRead } from '../../../core/check/warnings';
import type { ListFile } from '../read/file';
import { findFile } from '../read/targets';

/** A clash is an error if it would come with the line of a file that is `added`, and else a warning. */
export function findHazards(
  barrel: ListFile,
  lookup: Exports,
  added: ReadonlySet<string>,
): { errors: string[]; warnings: string[] } {
  const { values, types, stars, loads } = summariseModule(barrel.script.ast.program, babelCore().types, false);
  const toFiles = (specifiers: readonly string[]): string[] => [
    ...new Set(specifiers.flatMap((specifier) => findFile(specifier, barrel) ?? [])),
  ];
  const starred = toFiles(stars.map(({ from }) => from)).filter(isScriptFile);
  const show = (file: string): string => relativePath(path.dirname(barrel.file), file);
  const [errors, warnings]: [string[], string[]] = [[], []];

  const addedStars = starred.filter((file) => added.has(file));
  for (const { name, files } of findClashes(starred, lookup).filter(
    ({ name }) => !values.has(name) && !types.has(name),
  )) {
    const newcomer = addedStars.findLast((file) => lookup.origins(file, name).length > 0);
    const both = (newcomer === undefined || files.includes(newcomer) ? files : [files[0], newcomer])
      .map(show)
      .join(' and ');
    if (newcomer === undefined)
      warnings.push(`${both} both export "${name}", so export * passes on neither. Rename one, or export one by name.`);
    else
      errors.push(
        `${both} both export "${name}", so export * would pass on neither. Rename one, export one by name, or leave one out with "exclude".`,
      );
  }

  // A name that is exported by name hides the same name of an `export *`.
  const exporters = new Map<string, string[]>();
  for (const file of added.size === 0 || values.size === 0 ? [] : starred)
    for (const name of lookup.possibleNames(file)) if (values.has(name)) append(exporters, name, file);
  for (const [name, files] of exporters) {
    const binding = values.get(name)!;
    const own = 'from' in binding ? findFile(binding.from, barrel) : undefined;
    const ownIds =
      own !== undefined && 'from' in binding ? lookup.origins(own, binding.imported).map(({ id }) => id) : [];
    const isOther = (file: string): boolean =>
      file !== own && lookup.origins(file, name).some(({ id, isType }) => !isType && !ownIds.includes(id));
    const hidden = name === 'default' ? undefined : files.find(isOther);
    if (hidden === undefined) continue;
    if (own !== undefined && added.has(own))
      errors.push(
        `${show(own)} would be exported as "${name}", which this file already exports from ${show(hidden)}. Rename one, write its line by hand, or leave it out with "exclude".`,
      );
    // A name that is exported both by name and by `export *` of one file is how a person settles a clash.
    else if (added.has(hidden) && own !== undefined && !starred.includes(own))
      errors.push(
        `${show(own)} and ${show(hidden)} both export "${name}", so the second wouldn't be passed on. Rename one, write its line by hand, or leave it out with "exclude".`,
      );
    else if (added.has(hidden))
      warnings.push(`The "${name}" of ${show(hidden)} isn't passed on, as this file exports another by that name.`);
  }

  function gives(member: string, name: string): boolean {
    const binding = values.get(name);
    if (binding) return 'from' in binding && findFile(binding.from, barrel) === member;
    return starred.includes(member) && lookup.origins(member, name).some((origin) => !origin.isType);
  }
  const passesOn = starred.length > 0 || [...values.values()].some((binding) => 'from' in binding);
  const members = toFiles(passesOn ? loads : []).filter((file) => !INSTALLED.test(file));
  const early = findEarlyBarrelReads(barrel.file, members, gives, lookup).map((read) =>
    describeEarlyRead(read, barrel.file),
  );
  return { errors, warnings: [...warnings, ...early] };
}
