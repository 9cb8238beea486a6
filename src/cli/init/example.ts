// What to write first. It is always a new folder, since a framework may load one that is there.
import path from 'node:path';
import { Disk, isTypeScriptFile } from '../../core/fs';
import { findProjectStyle } from '../../project/import-style';
import type { Setup } from './plan/setup';

export function describeExample(setup: Setup, isInline: boolean): string {
  const own = setup.existing('react-router.config.*').length > 0 ? 'app' : 'src';
  const parent = setup.list().includes(own) ? `${own}/` : '';
  let name = 'greetings';
  while (setup.list(parent).some((taken) => taken.toLowerCase().split('.')[0] === name)) name += '2';
  const sources = [...setup.sources.workspace.sources].filter(([file]) => !/\.(d|config)\.\w+$/.test(file));
  const typed = sources.filter(([file]) => isTypeScriptFile(file));
  const isTyped =
    typed.length * 2 > sources.length ||
    (setup.existing('tsconfig.json').length > 0 && (typed.length > 0 || sources.length === 0));
  const count = (syntax: RegExp): number => sources.filter(([, { text }]) => syntax.test(text)).length;
  const isCommonJs =
    !isTyped &&
    setup.manifest.type !== 'module' &&
    count(/\bmodule\.exports\b|\brequire\(/) > count(/^(import|export) /m);
  const folder = parent + name;
  const ext = isTyped ? 'ts' : 'js';
  const member = `Make ${folder}/hello.${ext}:\n    ${isCommonJs ? 'module.exports =' : 'export default'} 'hello';\n`;
  const use = (from: string): string =>
    `a file ${parent ? `in ${parent}` : 'beside package.json'}:\n    ${isCommonJs ? `const ${name} = require('${from}');` : `import * as ${name} from '${from}';`}`;
  const types =
    setup.tsconfigs.length > 0
      ? `\nThen run "${setup.ours} types" for its types, or keep "${setup.ours} watch" running.`
      : '';
  if (isInline) return `${member}Now import a folder. In ${use(`./${name}/*`)}${types}`;

  const { importExt = 'strip' } = findProjectStyle(path.join(setup.root, parent, `index.${ext}`), [], new Disk());
  const from = importExt === 'strip' ? `./${name}` : `./${name}/index.${importExt === 'js' ? 'js' : ext}`;
  return (
    `${member}Now add a synced list. Make ${folder}/index.${ext}:\n    // @wildcard ${isCommonJs ? `module.exports = require('./*')` : `export * from './*'`}\n` +
    `Run "${setup.ours} sync", which writes its lines, now and whenever files come or go. Then, in ${use(from)}`
  );
}
