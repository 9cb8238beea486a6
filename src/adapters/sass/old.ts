// Before 1.75, Sass asks about each specifier once, wherever it stands, and so never tells us of a second folder.
import path from 'node:path';
import type { FileContext } from '../../core/config';
import { WildcardError } from '../../core/errors';
import { Disk, listFiles, readSource } from '../../core/fs';
import { isBefore, readVersion } from '../../service';

export function assertOneMeaning(specifier: string, { importer, packageJson, root }: FileContext): void {
  const here = path.dirname(importer);
  const version = readVersion('sass-embedded', here) ?? readVersion('sass', here);
  if (version === undefined || !isBefore(version, '1.75')) return;
  const bare = specifier.replace(/^\.\//, '');
  const twin = listFiles(new Disk(), packageJson ? path.dirname(packageJson) : root, {
    enter: (_, { name }) => name !== 'node_modules' && !name.startsWith('.'),
    accept: (file) => /\.s[ac]ss$/.test(file),
    maxFiles: Infinity,
  }).find(({ entry }) => {
    const rules =
      path.dirname(entry.real) === here
        ? []
        : (readSource(entry.real) ?? '').matchAll(/^[ \t\f\ufeff]*@(?:use|forward|import)\s+['"](?:\.\/)?([^'"]+)/gm);
    return [...rules].some((rule) => rule[1] === bare);
  });
  if (!twin) return;
  throw new WildcardError(
    `Sass ${version} would take "${specifier}" here and in ${twin.relativePath} for the same files. ` +
      'Upgrade to Sass 1.75 or later, or spell one of them another way, such as from the folder above.',
  );
}
