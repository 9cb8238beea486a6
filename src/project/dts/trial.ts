// Has the project's own TypeScript confirm that it finds our declarations.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { ignoreAnyError } from '../../core/errors';
import { writeIfChanged } from '../../core/fs';
import { HEADER, load, OUTPUT, tryResolve } from '../../service';
import { findTypeScript } from './tsconfig';

/**
 * Returns the configs under which the project's TypeScript doesn't find a wildcard's types. The trial import stands
 * among our own files, and its target can only be reached through `rootDirs`.
 */
export function findUnprovenConfigs(root: string, configs: readonly string[]): string[] {
  const manifest = tryResolve(`${findTypeScript(root)}/package.json`, root);
  // The command is `tsc6` in @typescript/typescript6, which may be installed under the name `typescript`.
  const { tsc, tsc6 }: Record<string, string | undefined> = (manifest && load(manifest).bin) ?? {};
  const command = tsc ?? tsc6;
  if (manifest === undefined || command === undefined) return [];
  const [importer, target] = ['modules/trial.d.ts', 'types/node_modules/wildcard-trial.d.ts'].map((it) =>
    path.join(root, OUTPUT, it),
  );
  try {
    writeIfChanged(importer!, `${HEADER}\nexport * from '../../node_modules/wildcard-trial.js';\n`);
    writeIfChanged(target!, `${HEADER}\nexport {};\n`);
    return configs.filter((config) => {
      const args = [path.join(path.dirname(manifest), command), '-p', config, '--listFilesOnly'];
      return !spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 28 }).stdout.includes(
        'wildcard-trial.d.ts',
      );
    });
  } finally {
    for (const file of [importer!, target!]) fs.rmSync(file, { force: true });
    for (const folder of ['types/node_modules', 'types', 'modules'])
      ignoreAnyError(() => fs.rmdirSync(path.join(root, OUTPUT, folder)));
  }
}
