import { statKind } from '../../core/fs';
import { explainFile } from '../explain/file';
import { explainProject } from '../explain/project';

/** One file is explained in full. Anything more gets a line or two for each import. */
export function explain(root: string, names: readonly string[], json: boolean, env?: string): Promise<number> {
  const [first] = names;
  const isOneFile = names.length === 1 && statKind(first!) !== 'folder';
  return isOneFile ? explainFile(first!, json, env) : explainProject(root, first ? names : [root], json, env);
}
