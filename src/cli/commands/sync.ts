import path from 'node:path';
import { Disk, removeAbandoned, statKind } from '../../core/fs';
import { plural } from '../../core/messages';
import { describeChange, describeExclude, describeProblems, hasComment, syncLists } from '../../project/lists';
import { Git } from '../../project/git';
import { listSources } from '../../project/sources';
import { listTypedFolders } from '../../project/types';
import { OUTPUT, Service } from '../../service';
import { types } from './types';

export async function sync(root: string, check: boolean, env?: string): Promise<number> {
  const service = new Service();
  const disk = new Disk(service.cache);
  const git = new Git(root, disk);
  const listed = listSources(root, disk, git);
  if (!check) removeAbandoned(listed.temporaries);
  const results = await syncLists(root, listed.files.filter(hasComment), {
    writes: !check,
    env,
    git,
    cache: service.cache,
  });
  for (const message of results.flatMap(describeProblems)) console.error(message);
  const changed = results.filter((result) => result.change);
  for (const { file, change } of changed) (check ? console.error : console.log)(describeChange(file, change!, !check));
  const advice = check ? undefined : describeExclude(results);
  if (advice) console.log(advice);
  const failed = results.filter((result) => result.error !== undefined).length;
  const what = check ? 'out of date' : 'changed';
  const next = check && changed.length > 0 ? ' Run "babel-wildcard sync".' : '';
  const outcome = changed.length === 0 ? 'no change' : `${changed.length} ${what}`;
  console.log(
    `${plural(results.length, 'barrel')}: ${outcome}${failed > 0 ? `, and ${failed} left for errors` : ''}.${next}`,
  );

  let status = failed > 0 || (check && changed.length > 0) ? 1 : 0;
  for (const folder of listTypedFolders(root, listed)) {
    // Git ignores the types, so a fresh checkout has none to be out of date.
    const isDue = !check || statKind(path.join(folder, OUTPUT, '.gitignore')) === 'file';
    if (isDue) status = Math.max(status, await types(folder, check, env, service));
  }
  return status;
}
