// Spells a new member's path as the listed ones are spelt. The resolver has already chosen its extension.
import path from 'node:path';
import { importName, isRelative, isScriptFile, relativePath, splitName } from '../../../core/fs';
import { rankBy } from '../../../core/guards';
import { derived, once } from '../../../core/lazy';
import { splitSpecifier } from '../../../core/resolve/glob/specifier';
import { ALSO_TRIED } from '../read/targets';
import { pathsOf } from '../read/entries';
import type { List } from '../read/list';
import type { Member } from '../read/members';

const INDEX = /\/index(\.\w+)?$/;

const mostCommon = <Value>(values: readonly Value[]): Value | undefined => rankBy(values, (value) => value)[0]?.[0];

/** `./dir` would reach dir.js beside the folder, or the `main` of a package.json inside it. */
function isIndexHidden({ module }: Member, { listFile: { file, disk } }: List): boolean {
  const folder = path.resolve(file, '..', module.path, '..');
  const isNamesake = ({ kind, spelling }: { kind: string; spelling: string }): boolean =>
    kind === 'file' && splitName(spelling).stem === path.basename(folder);
  const siblings = disk.peek(path.dirname(folder));
  return siblings.some(isNamesake) || disk.peek(folder).some(({ name }) => name === 'package.json');
}

export const spellerOf = derived((list: List): ((member: Member) => string) => {
  const { listFile } = list;
  const samples = list.listed.flatMap((entry) =>
    pathsOf(entry).map(({ specifier }) => ({
      ...splitSpecifier(specifier),
      member: entry.owner,
      below: entry.owner.module.below,
    })),
  );
  const bases = samples.flatMap(({ path: typed, below }) => {
    const at = typed.lastIndexOf(`/${importName(below)}`);
    return at < 0 ? [] : typed.slice(0, at);
  });
  const base = mostCommon(bases);
  const query = mostCommon(samples.map((sample) => sample.query));
  const areRelative = samples.length > 0 && samples.every((sample) => isRelative(sample.path));
  const ofFolders = samples.filter(({ below }) => INDEX.test(below));
  const namesIndex = samples.some((sample) => sample.path.endsWith('/index'));
  const namesFile = ({ path: typed }: { path: string }): boolean => isScriptFile(typed) || /\/index\.\w+$/.test(typed);
  const dropsIndex = mostCommon(ofFolders.map(namesFile)) === false;
  const ofOthers = samples.filter(({ below }) => ALSO_TRIED.test(below));
  const dropsExtension = mostCommon(ofOthers.map((sample) => !ALSO_TRIED.test(sample.path))) === true;
  // Where the listed folders are hidden in the same way, as by a package.json in each, their paths show that it does no harm.
  const isHidingHarmless = once(
    () => dropsIndex && ofFolders.filter(({ member }) => isIndexHidden(member, list)).length * 2 > ofFolders.length,
  );

  function withBase(given: string, { module }: Member): string {
    const below = given.split('/').slice(-module.below.split('/').length).join('/');
    if (base !== undefined) return `${base}/${below}`;
    if (!areRelative || isRelative(given) || module.path.includes('node_modules/')) return given;
    const here = path.dirname(listFile.file);
    return `${relativePath(here, path.resolve(here, module.path, '..'))}/${path.posix.basename(given)}`;
  }

  return (member) => {
    const given = splitSpecifier(member.module.specifier);
    const typed = withBase(dropsExtension ? given.path.replace(ALSO_TRIED, '') : given.path, member);
    const mayDrop = INDEX.test(member.module.below) && (dropsIndex || typed.endsWith('/index'));
    const index = namesIndex || (mayDrop && isIndexHidden(member, list) && !isHidingHarmless()) ? '/index' : '';
    const ending = given.query || query;
    return (mayDrop ? typed.replace(INDEX, index) : typed) + (ending ? `?${ending}` : '');
  };
});
