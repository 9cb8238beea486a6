// Lets `exports/` follow a member's re-exports through this same resolver, wildcards included.
import path from 'node:path';
import type { FileContext } from '../../config';
import { ignoreUserError } from '../../errors';
import { Exports } from '../../exports';
import { type Binding, type Summary, UNKNOWN } from '../../exports/summary';
import type { Disk } from '../../fs';
import { findModule } from '../base/modules';
import { isForeign } from '../glob/specifier';
import type { Reader } from './choose-export';
import { isNativeModule } from './specifier';
import { eagerModulesOf, starredModulesOf, type Value } from './values';

/** The members that a specifier offers, if it is a wildcard. */
export type ListMembers = (specifier: string, context: FileContext, disk: Disk, lookup: Exports) => Value | undefined;

/** Describes a wildcard as if it were a module that re-exports its members. */
function summaryOf(value: Value, importer: string): Summary {
  const fileOf = (module: { path: string }): string => path.resolve(importer, '..', module.path);
  const bindingOf = ([key, member]: readonly [string, Value]): [string, Binding] => [
    key,
    member.kind === 'module' && member.load === 'eager'
      ? { from: fileOf(member), imported: member.importedName }
      : { local: key },
  ];
  const [members, types] = value.kind === 'object' ? [value.members, value.types ?? []] : [[], []];
  return {
    ...UNKNOWN,
    format: 'module',
    values: new Map([...members.map(bindingOf), ['default', { local: 'default' }]]),
    types: new Map(types.filter(([, type]) => type.kind === 'module' && type.importedName !== '*').map(bindingOf)),
    stars: starredModulesOf(value).map((module) => ({ from: fileOf(module), typesOnly: value.kind !== 'pool' })),
    loads: eagerModulesOf(value).map(fileOf),
    acts: false,
  };
}

export function createLookup(context: FileContext, disk: Disk, listMembers: ListMembers): Exports {
  const lookup: Exports = new Exports(context.babel, disk, (specifier, importer) => {
    if (isForeign(specifier)) return undefined;
    const there = { ...context, importer, packageJson: disk.findUp(path.dirname(importer), ['package.json']) };
    const value = ignoreUserError(() => listMembers(specifier, there, disk, lookup));
    return value ? summaryOf(value, importer) : findModule(specifier, there, disk);
  });
  return lookup;
}

export function createReader(context: FileContext, disk: Disk, lookup: Exports): Reader {
  return {
    lookup,
    isNativeImporter: () => !context.output.commonJs && isNativeModule(context, disk),
    isNative: (importer) => ignoreUserError(() => isNativeModule({ importer, hostSettings: {} }, disk)) ?? false,
  };
}
