// Lets `exports/` follow a member's re-exports through this same resolver, wildcards included.
import path from 'node:path';
import type { Disk } from '../../disk';
import { attempt } from '../../errors';
import { Exports } from '../../exports';
import { type Binding, type Summary, UNKNOWN } from '../../exports/summary';

import type { Located } from '../../project/project';
import { findModule } from '../base/modules';
import { isForeign } from '../glob/specifier';
import { isNativeModule } from './spell';
import type { Reader } from './take';
import { eagerModulesOf, type Value } from './values';

/** The members that a specifier offers, if it is a wildcard. */
export type Offer = (specifier: string, project: Located, disk: Disk, lookup: Exports) => Value | undefined;

/** The module that nobody had to write. */
function summaryOf(value: Value, importer: string): Summary {
  const fileOf = (module: { path: string }): string => path.resolve(importer, '..', module.path);
  const bindingOf = ([key, it]: readonly [string, Value]): [string, Binding] => [
    key,
    it.kind === 'module' && it.load === 'eager' ? { from: fileOf(it), imported: it.take } : { local: key },
  ];
  const [members, types] = value.kind === 'object' ? [value.members, value.types ?? []] : [[], []];
  const typeFiles = types.flatMap(([, it]) => (it.kind === 'module' ? [it] : []));
  return {
    ...UNKNOWN,
    format: 'module',
    values: new Map([...members.map(bindingOf), ['default', { local: 'default' }]]),
    types: new Map(types.filter(([, it]) => it.kind === 'module' && it.take !== '*').map(bindingOf)),
    stars: (value.kind === 'pool' ? value.modules : typeFiles).map((it) => ({
      from: fileOf(it),
      typesOnly: value.kind !== 'pool',
    })),
    loads: eagerModulesOf(value).map(fileOf),
    acts: false,
  };
}

export function createLookup(project: Located, disk: Disk, offer: Offer): Exports {
  const lookup: Exports = new Exports(project.babel, disk.reads, (specifier, importer) => {
    if (isForeign(specifier)) return undefined;
    const there = { ...project, importer, home: disk.findUp(path.dirname(importer), ['package.json']) };
    const value = attempt(() => offer(specifier, there, disk, lookup));
    return value ? summaryOf(value, importer) : findModule(specifier, there, disk);
  });
  return lookup;
}

export function readerFor(project: Located, disk: Disk, lookup: Exports): Reader {
  return {
    lookup,
    isNativeImporter: () => !project.output.commonJs && isNativeModule(project, disk),
    isNative: (importer) => attempt(() => isNativeModule({ importer, told: {} }, disk)) ?? false,
  };
}
