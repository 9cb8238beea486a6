// Compilers copy comments, so a list's output has its comment too.
import path from 'node:path';
import { ignoreUserError } from '../../core/errors';
import {
  isDeclarationFile,
  isInside,
  isTypeScriptFile,
  tryRead,
  withoutScriptExtension,
  type Disk,
} from '../../core/fs';
import { readTsconfig } from '../../core/resolve/base/tsconfig';

const readSources = (stem: string, exts: readonly string[]): string[] =>
  exts.flatMap((ext) => tryRead(`${stem}.${ext}`) ?? []);

export function isBuildOutput(file: string, text: string, disk: Disk): boolean {
  if (isDeclarationFile(file) || /^\/\/# sourceMappingURL=/m.test(text)) return true;
  if (isTypeScriptFile(file)) return false;
  if (readSources(withoutScriptExtension(file), ['ts', 'tsx', 'mts', 'cts']).length > 0) return true;
  const root = path.dirname(disk.findUp(path.dirname(file), ['package.json', 'tsconfig.json']) ?? file);
  const [top = '', ...below] = path.relative(root, withoutScriptExtension(file)).split(path.sep);
  // lib/index.js may be written by hand. It comes from src/index.js only if that has its comment.
  const comment = /@wildcard.*/.exec(text)?.[0].trimEnd() ?? '';
  const isInOutputFolder = /^(dist|build|lib|out|esm?|cjs)$/.test(top);
  const sources = isInOutputFolder ? readSources(path.join(root, 'src', ...below), ['ts', 'tsx', 'js', 'jsx']) : [];
  if (sources.some((source) => source.includes(comment))) return true;
  return disk.peek(root).some(({ name, real }) => {
    const config = /^tsconfig.*\.json$/.test(name) ? ignoreUserError(() => readTsconfig(real, disk)) : undefined;
    const outDir = path.resolve(root, config?.compilerOptions?.outDir ?? '.');
    return !isInside(outDir, root) && isInside(outDir, file);
  });
}
