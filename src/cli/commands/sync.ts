import path from 'node:path';
import { Disk, statKind } from '../../fs';
import { removeAbandoned } from '../../fs/temporary';
import { OUTPUT } from '../../generated';
import { describeChange, describeExclude, describeProblems, hasComment, syncBarrels } from '../barrels';
import { listSources } from '../sources';
import { listTypedFolders, plural, types } from './types';

export async function sync(root: string, check: boolean, env?: string): Promise<number> {
  const listed = listSources(root, new Disk());
  if (!check) removeAbandoned(listed.temporaries);
  const results = await syncBarrels(root, listed.files.filter(hasComment), { writes: !check, env });
  for (const message of results.flatMap(describeProblems)) console.error(message);
  const changed = results.filter((result) => result.change);
  for (const { file, change } of changed) (check ? console.error : console.log)(describeChange(file, change!, !check));
  const advice = check ? undefined : describeExclude(results);
  if (advice) console.log(advice);
  const failed = results.filter((result) => result.error !== undefined).length;
  const outcome =
    changed.length === 0
      ? 'no change'
      : check
        ? `${changed.length} out of date. Run "babel-wildcard sync"`
        : `${changed.length} changed`;
  console.log(`${plural(results.length, 'barrel')}: ${outcome}${failed > 0 ? `, and ${failed} left for errors` : ''}.`);

  let status = failed > 0 || (check && changed.length > 0) ? 1 : 0;
  for (const folder of listTypedFolders(root, listed)) {
    // Git ignores the types, so a fresh checkout has none to be out of date.
    const isDue = !check || statKind(path.join(folder, OUTPUT, '.gitignore')) === 'file';
    if (isDue) status = Math.max(status, await types(folder, check, env));
  }
  return status;
}
