import path from 'node:path';
import { Disk } from '../core/fs';

/**
 * The folder that a project's barrels and types are kept in. A dev server takes its whole `package`, since its own root
 * may lie deep inside that. A command takes the nearest `project`, so that it can be run for one tsconfig alone.
 */
export function findProjectRoot(start: string, scope: 'package' | 'project'): string {
  const marks = scope === 'package' ? ['package.json'] : ['tsconfig.json', 'jsconfig.json', 'package.json'];
  const found = new Disk().findUp(start, marks);
  return found ? path.dirname(found) : start;
}
