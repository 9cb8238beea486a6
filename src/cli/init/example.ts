// What to write first, over one of the project's own folders.
import path from 'node:path';
import { Disk, isComponentFile, isScriptFile, TEST, tryRead, withSlashes } from '../../core/fs';
import { toKey } from '../../core/resolve/members/keys';
import { compiledExtension } from '../../core/resolve/members/specifier';
import { findProjectStyle } from '../../project/import-style';
import { listMembers, Service } from '../../service';
import type { Setup } from './setup';

/** Folders whose files are run, and so aren't imported. */
const UNSUITED =
  /(^|\/)(\.[^/]*|__\w+__|tests?|e2e|scripts|bin|dist|build|public|migrations|[^/]*[^\w/-][^/]*)(\/|$)|^(src\/)?app$|^src$|^$/;
/** The folders that these frameworks make routes of. */
const ROUTED = /(^|\/)(routes|pages|layouts|middleware|server)(\/|$)/;
const ROUTERS = [
  'next',
  'nuxt',
  'astro',
  '@sveltejs/kit',
  'expo-router',
  '@react-router/dev',
  '@remix-run/dev',
  '@solidjs/start',
  '@tanstack/react-router',
  'gatsby',
];

interface Choice {
  /** From the root, with `/`. */
  readonly folder: string;
  readonly files: readonly string[];
  readonly ext: string;
  /** The file to make first, where the project has no folder that suits. */
  readonly intro: string;
}

const isIndex = (file: string): boolean => path.basename(file).startsWith('index.');
const indented = (line: string): string => `\n    ${line}`;

function chooseFolder(
  setup: Setup,
  sources: readonly string[],
  isSynced: boolean,
  isCommonJs: (file: string) => boolean,
): Choice {
  const code = sources.filter((it) => !TEST.test(withSlashes(it)) && !/\.(d|config)\./.test(it));
  const folders = new Map<string, string[]>();
  for (const file of code) {
    const folder = withSlashes(path.relative(setup.root, path.dirname(file)));
    folders.set(folder, [...(folders.get(folder) ?? []), file]);
  }
  const suits = ([folder, files]: [string, string[]]): boolean =>
    !UNSUITED.test(folder) &&
    !(setup.has(...ROUTERS) && ROUTED.test(folder)) &&
    !(setup.has('next', 'expo-router') && /^(src\/)?app\//.test(folder)) &&
    (isSynced ? files.every((it) => isScriptFile(it) && !isIndex(it)) : !files.every(isIndex));
  const [best] = [...folders].filter(suits).sort(([, a], [, b]) => b.length - a.length);
  const members = best?.[1].filter((it) => !isIndex(it));
  if (best && members) return { folder: best[0], files: members, ext: path.extname(members[0]!), intro: '' };

  const folder = setup.list().includes('src') ? 'src/features' : 'features';
  const ext = setup.existing(['tsconfig.json']).length > 0 ? '.ts' : '.js';
  const line = ext === '.js' && code.some(isCommonJs) ? `module.exports = 'hello';` : `export const hello = 'hello';`;
  return { folder, files: [], ext, intro: `Make ${folder}/hello${ext}:${indented(line)}\n` };
}

/** The keys that a pattern gives, and whether every file has an export that fits. */
async function readKeys(
  root: string,
  { folder, ext, files }: Choice,
  specifier: string,
): Promise<{ keys: string[]; allFit: boolean }> {
  if (files.length === 0) return { keys: ['Hello'], allFit: true };
  const filename = path.join(root, folder, '..', `_${isComponentFile(ext) ? '.js' : ext}`);
  const found = await new Service()
    .analyzeAsync({ source: `import '${specifier}';`, filename, hostContext: { host: 'tool' } })
    .catch(() => undefined);
  const listed = found?.imports[0] && listMembers(found.imports[0]);
  const members = (listed?.kind === 'object' ? listed.members : []).filter(
    ([, it]) => it.kind === 'module' && !TEST.test(it.path),
  );
  const keys = members
    .filter(([key, it]) => /^[A-Za-z_]\w*$/.test(key) && it.kind === 'module' && !it.missingExport)
    .map(([key]) => key);
  return { keys, allFit: keys.length === members.length };
}

export async function findExample(setup: Setup, sources: readonly string[], isSynced: boolean): Promise<string> {
  const isCommonJs = (file: string): boolean =>
    setup.manifest.type !== 'module' &&
    /\.c?js$/.test(file) &&
    /\bmodule\.exports\b|\brequire\(/.test(tryRead(file) ?? '');
  const choice = chooseFolder(setup, sources, isSynced, isCommonJs);
  const { folder, files, ext, intro } = choice;
  const name = path.posix.basename(folder);
  const variable = toKey([name], 'camel').replace(/^\d/, '_$&');
  const where = path.posix.dirname(folder) === '.' ? 'beside package.json' : `in ${path.posix.dirname(folder)}/`;
  const specifier = `./${name}/*${isComponentFile(ext) ? ext : ''}`;
  const { keys, allFit } = await readKeys(setup.root, choice, specifier);
  const usesRequire = files.length > 0 ? files.every(isCommonJs) : intro.includes('module.exports');
  if (!isSynced) {
    const names = keys.length > 0 ? `{ ${keys.slice(0, 2).join(', ')} }` : `* as ${variable}`;
    const line = usesRequire
      ? `const ${variable} = require('${specifier}');`
      : `import ${names} from '${specifier}${keys.length > 0 ? '' : '?import=*'}';`;
    return `${intro}Now import a folder. In a file ${where}:${indented(line)}`;
  }

  const index = `${folder}/index${ext.replace(/x$/, '')}`;
  const comment = usesRequire
    ? `module.exports = require('./*')`
    : `export * from './*${allFit ? '' : '?shape=merge'}'`;
  const { importExt = 'strip' } = findProjectStyle(
    path.join(setup.root, folder, '..', path.basename(index)),
    [],
    new Disk(),
  );
  const own = path.extname(index).slice(1);
  const from = `./${name}${importExt === 'strip' ? '' : `/index.${importExt === 'js' ? compiledExtension(own) : own}`}`;
  const line = usesRequire ? `const ${variable} = require('${from}');` : `import * as ${variable} from '${from}';`;
  return (
    `${intro}Now add a synced barrel. Make ${index}:${indented(`// @wildcard ${comment}`)}\n` +
    `Run "npx babel-wildcard sync", which writes its lines. Then, in a file ${where}:${indented(line)}`
  );
}
