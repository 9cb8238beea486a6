// What may go wrong in a barrel as a whole: two lines give one name, or a member reads it too early.
import path from 'node:path';
import { describeEarlyRead } from '../../../core/check/warnings';
import type { Exports } from '../../../core/exports';
import { createExporterFinder, findClashes, findEarlyBarrelReads } from '../../../core/exports/barrels';
import { summariseModule } from '../../../core/exports/module';
import { INSTALLED, isScriptFile, relativePath } from '../../../core/fs';
import { babelCore } from '../../../core/lazy';
import type { Add } from '../edit/changes';
import type { ListFile } from '../read/file';
import { findFile } from '../read/targets';
import type { Problem } from './problems';

/** A clash is an error if it would come with one of these new entries, and else a warning. */
export function findHazards(listFile: ListFile, lookup: Exports, adds: readonly Add[]): Problem[] {
  const { values, types, stars, loads } = summariseModule(listFile.tree.program, babelCore().types, false);
  const toFiles = (specifiers: readonly string[]): string[] => [
    ...new Set(specifiers.flatMap((specifier) => findFile(specifier, listFile) ?? [])),
  ];
  const starred = toFiles(stars.map(({ from }) => from)).filter(isScriptFile);
  const findExporters = createExporterFinder(starred, lookup);
  const added = new Map(adds.map(({ list, member }) => [member.file, { list, member }]));
  const refuse = (file: string, why: string): Problem => ({ ...added.get(file)!, why });
  const show = (file: string): string => relativePath(path.dirname(listFile.file), file);

  const addedStars = starred.filter((file) => added.has(file));
  const unsettled = findClashes(starred, lookup).filter(({ name }) => !values.has(name) && !types.has(name));
  const clashes = unsettled.map(({ name, files }): Problem => {
    const newcomer = addedStars.findLast((file) => lookup.origins(file, name).length > 0);
    const pair = newcomer === undefined || files.includes(newcomer) ? files : [files[0], newcomer];
    const fault = `${pair.map(show).join(' and ')} both export "${name}"`;
    if (newcomer !== undefined) return refuse(newcomer, `${fault}, and export * would pass on neither`);
    const message = `${fault}, so export * passes on neither. Rename one, or export one by name.`;
    // TypeScript refuses that. In JavaScript it does no harm until the name is imported.
    return listFile.script.isTypeScript ? { message } : { warning: message };
  });

  // A name that is exported by name hides the same name of an `export *`.
  const byName = [...(added.size > 0 && starred.length > 0 ? values : [])].map(([name, binding]) => {
    const own = 'from' in binding ? findFile(binding.from, listFile) : undefined;
    const others = findExporters(name).filter((file) => file !== own);
    const origins = others.length > 0 && own && 'from' in binding ? lookup.origins(own, binding.imported) : [];
    const isOther = ({ id }: { id: string }): boolean => !origins.some((origin) => origin.id === id);
    return { name, own, hidden: others.find((file) => lookup.origins(file, name).some(isOther)) };
  });
  const existing = byName.filter(({ own }) => own !== undefined && !added.has(own));
  const areOverrides = existing.filter(({ hidden }) => hidden !== undefined).length * 2 > existing.length;
  const hiding = byName.flatMap(({ name, own, hidden }): Problem | [] => {
    if (hidden === undefined) return [];
    if (own !== undefined && added.has(own))
      return areOverrides ? [] : refuse(own, `this file already exports "${name}" from ${show(hidden)}`);
    if (!added.has(hidden)) return [];
    // A name that is exported both by name and by `export *` of one file is how a person settles a clash.
    if (own === undefined || starred.includes(own))
      return {
        warning: `The "${name}" of ${show(hidden)} isn't passed on, as this file exports another by that name.`,
      };
    return refuse(
      hidden,
      `${show(own)} and ${show(hidden)} both export "${name}", and the second wouldn't be passed on`,
    );
  });

  function findGiver(name: string): string | undefined {
    const binding = values.get(name);
    if (!binding) return findExporters(name)[0];
    return 'from' in binding ? findFile(binding.from, listFile) : undefined;
  }
  const passesOn = starred.length > 0 || [...values.values()].some((binding) => 'from' in binding);
  const members = toFiles(passesOn ? loads : []).filter((file) => !INSTALLED.test(file));
  const reads = findEarlyBarrelReads(listFile.file, members, findGiver, lookup);
  return [...clashes, ...hiding, ...reads.map((read) => ({ warning: describeEarlyRead(read, listFile.file) }))];
}
