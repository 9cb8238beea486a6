import path from 'node:path';
import { Disk } from '../../fs';
import { isComponentFile, withSlashes } from '../../fs/paths';
import { toKey } from '../../resolve/members/keys';
import { listMembers, analyzeAsync } from '../../transform/analyze';
import { listSources } from '../sources';

/** Folders whose files are run or routed to, and so aren't imported. */
const UNSUITED =
  /(^|\/)(\.[^/]*|__\w+__|tests?|scripts|dist|build|public|[^/]*[^\w/-][^/]*)(\/|$)|^(src\/)?app$|^src$|^$/;

/** What to write first, with one of the project's own folders. */
export async function findExample(root: string): Promise<string> {
  const folders = new Map<string, string[]>();
  for (const file of listSources(root, new Disk()).files.filter((it) => !/\.(d|test|spec|stories)\./.test(it))) {
    const folder = withSlashes(path.relative(root, path.dirname(file)));
    folders.set(folder, [...(folders.get(folder) ?? []), file]);
  }
  const ranked = [...folders].sort(([, a], [, b]) => b.length - a.length);
  const best = ranked.find(([folder]) => !UNSUITED.test(folder)) ?? ranked.find(([folder]) => /^[\w/-]+$/.test(folder));
  if (!best) return "Now import a folder:\n    import * as pages from './pages/*';";

  const [folder, [first = '']] = best;
  const name = path.posix.basename(folder);
  const specifier = `./${name}/*${isComponentFile(first) ? path.extname(first) : ''}`;
  const filename = path.join(root, folder, '..', `_${path.extname(first).replace(/vue|svelte/, 'js')}`);
  const found = await analyzeAsync({ source: `import '${specifier}';`, filename, hostContext: { host: 'tool' } }).catch(
    () => undefined,
  );
  const listed = found?.imports[0] && listMembers(found.imports[0]);
  const members = listed?.kind === 'object' ? listed.members : [];
  const keys = members
    .filter(([key, it]) => /^[A-Za-z_]\w*$/.test(key) && it.kind === 'module' && !it.missingExport)
    .map(([key]) => key);
  const bindings =
    keys.length > 0 ? `{ ${keys.slice(0, 2).join(', ')} }` : `* as ${toKey([name], 'camel').replace(/^\d/, '_$&')}`;
  const where = path.posix.dirname(folder) === '.' ? 'beside package.json' : `in ${path.posix.dirname(folder)}/`;
  return `Now import a folder. In a file ${where}:\n    import ${bindings} from '${specifier}${keys.length > 0 || members.length === 0 ? '' : '?import=*'}';`;
}
