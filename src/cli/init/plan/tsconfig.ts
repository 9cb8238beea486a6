// The tsconfig settings by which TypeScript finds the types of inline wildcards.
import path from 'node:path';
import { findNodeAtLocation } from 'jsonc-parser';
import { WildcardError } from '../../../core/errors';
import { withSlashes } from '../../../core/fs';
import { listOf } from '../../../core/guards';
import { MissingExtended } from '../../../core/resolve/base/tsconfig';
import { describeLacks, findSourceConfigs, type SourceConfig } from '../../../project/dts/tsconfig';
import { OUTPUT } from '../../../service';
import { addStrings, treeOf } from '../edit/json';
import type { Setup } from './setup';

const NUXT = `typescript: { tsConfig: { compilerOptions: { rootDirs: ['..', '../${OUTPUT}/types'] }, include: ['../${OUTPUT}/**/*'] } }`;

function planConfig(setup: Setup, config: SourceConfig, all: readonly SourceConfig[]): void {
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
  setup.need('TypeScript', name, describeLacks(config).join(',\n'), plan, !name.startsWith('jsconfig'));
}

export function planTypeScript(setup: Setup): void {
  const { files, packages } = setup.sources;
  const hasCode = packages.length === 0 || files.some((file) => !/\.config\.\w+$/.test(file));
  if (!hasCode || setup.existing('tsconfig.json', 'jsconfig.json').length === 0) return;
  let configs: SourceConfig[];
  try {
    configs = findSourceConfigs(setup.root, files);
  } catch (error) {
    if (!(error instanceof WildcardError)) throw error;
    const isVital = !(error instanceof MissingExtended);
    const advice = isVital ? error.message : `${error.message} Then run "init" again, for the types.`;
    return void setup.needs.push({ tool: 'TypeScript', advice, isVital });
  }
  const nameOf = ({ file }: SourceConfig): string => withSlashes(path.relative(setup.root, file));
  const linesOf = (config: SourceConfig): string => describeLacks(config).join(',\n');
  const lacking = configs.filter((config) => describeLacks(config).length > 0);
  const generated = lacking.find((config) => setup.isIgnored(config.file) || /(^|\/)\.\w/.test(nameOf(config)));
  if (generated) {
    const lines = setup.has('nuxt') ? NUXT : linesOf(generated);
    return setup.advise('TypeScript', `${nameOf(generated)} is generated. In its generator's config, add:`, lines);
  }
  // tsc's own error is better than a build that passes and can't start.
  for (const config of lacking.filter(({ emits }) => emits)) {
    const intro = `${nameOf(config)} emits JavaScript, and tsc can't compile a wildcard. If another tool builds the code, add:`;
    setup.advise('TypeScript', intro, linesOf(config), false);
  }
  const planned = lacking.filter(({ emits }) => !emits);
  for (const config of planned) planConfig(setup, config, planned);
  const isDone = !setup.needs.some(
    ({ tool, advice, isVital }) => tool === 'TypeScript' && advice && (isVital || setup.blocked.has(tool)),
  );
  const ready = configs.filter((config) => !lacking.includes(config) || (isDone && !config.emits));
  setup.tsconfigs = ready.map(({ file }) => file);
}
