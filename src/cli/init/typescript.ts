// Sets up the types of inline wildcards, and has the project's own TypeScript confirm that it finds them.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { findNodeAtLocation } from 'jsonc-parser';
import { ignoreAnyError, messageOf, WildcardError } from '../../core/errors';
import { withSlashes, writeIfChanged } from '../../core/fs';
import { listOf } from '../../core/guards';
import { describeLacks, findSourceConfigs, findTypeScript, type SourceConfig } from '../../project/dts/tsconfig';
import { HEADER, load, OUTPUT, tryResolve } from '../../service';
import { addStrings, treeOf } from './json';
import type { Setup } from './setup';

const NUXT = `typescript: { tsConfig: { compilerOptions: { rootDirs: ['..', '../${OUTPUT}/types'] }, include: ['../${OUTPUT}/**/*'] } }`;

function planConfig(setup: Setup, config: SourceConfig, all: readonly SourceConfig[], isPartlySetUp: boolean): void {
  const name = withSlashes(path.relative(setup.root, config.file));
  const plan = (): void =>
    setup.edit(name, (text) => {
      const find = (...at: string[]): ReturnType<typeof findNodeAtLocation> => findNodeAtLocation(treeOf(text), at);
      const bases = listOf(find('extends')?.children ?? find('extends')).map((it) =>
        path.resolve(config.file, '..', String(it.value)),
      );
      // A setting that it inherits from another of these configs is changed there.
      const inherits = all.some(({ file }) => bases.includes(file) || bases.includes(file.replace(/\.json$/, '')));
      const add = (soFar: string, at: string[], items: readonly string[] = []): string =>
        inherits && !find(...at) ? soFar : addStrings(soFar, at, items);
      return add(add(text, ['compilerOptions', 'rootDirs'], config.lacks.rootDirs), ['include'], config.lacks.include);
    });
  // Version 8.0 edited one config. Another that inherits its `rootDirs` may have worked since then, so that is no failure.
  const isVital = !name.startsWith('jsconfig') && (config.lacks.rootDirs !== undefined || !isPartlySetUp);
  setup.need('TypeScript', name, describeLacks(config).join(',\n'), plan, isVital);
}

/** Returns the configs that should find the types once the plan is carried out. */
export function planTypeScript(setup: Setup, sources: readonly string[], needsBarrels: boolean): string[] {
  if (setup.existing(['tsconfig.json', 'jsconfig.json']).length === 0) return [];
  let configs: SourceConfig[];
  try {
    configs = findSourceConfigs(setup.root, sources);
  } catch (error) {
    if (!(error instanceof WildcardError)) throw error;
    if (!needsBarrels) setup.advise('TypeScript', messageOf(error));
    return [];
  }
  const lacking = configs.filter((config) => describeLacks(config).length > 0);
  // Where the build has no adapter, tsc's own error is better than a build that passes and can't start.
  if (configs.length === 0 || (needsBarrels && lacking.length > 0)) return [];
  setup.tools.add('TypeScript');
  const generated = lacking.find(
    ({ file }) => setup.isIgnored(file) || /(^|[\\/])\.\w/.test(path.relative(setup.root, file)),
  );
  if (generated && setup.has('nuxt'))
    setup.advise('TypeScript', 'Nuxt generates its tsconfig. Add this to nuxt.config, and run "nuxt prepare":', NUXT);
  else if (generated)
    setup.advise(
      'TypeScript',
      `${path.relative(setup.root, generated.file)} is generated. Have its generator add:`,
      describeLacks(generated).join(',\n'),
    );
  else for (const config of lacking) planConfig(setup, config, lacking, lacking.length < configs.length);
  setup.hasTypes = !setup.needs.some((need) => need.tool === 'TypeScript' && need.isUnmet);
  return setup.hasTypes ? configs.map(({ file }) => file) : [];
}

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
