import { Disk } from '../../core/fs';
import { plural } from '../../core/messages';
import { findTypeScript } from '../../project/dts/tsconfig';
import { listSources } from '../../project/sources';
import { updateTypes } from '../../project/types';
import { shown, Workspace } from '../../project/workspace';
import { expectVersion, OUTPUT, readVersion, Service } from '../../service';
import { envAdvice } from '../env';
import { findEmitted } from '../init/detect/emitted';

export async function types(root: string, check: boolean, env?: string, service = new Service()): Promise<number> {
  expectVersion('TypeScript', readVersion(findTypeScript(root), root), '5.4');
  const workspace = new Workspace(root, env, service);
  await workspace.update(listSources(root, new Disk(service.cache)).files);
  const advice = await envAdvice(workspace.sources.values());
  if (advice) console.log(advice);
  const errors = workspace.errors();
  for (const error of errors) console.error(`${error}\n`);

  const emitted = findEmitted(root, workspace);
  if (emitted !== undefined) {
    console.error(emitted);
    return 1;
  }
  const { wildcards, changed, remarks, failed } = updateTypes(root, workspace, check);
  for (const remark of remarks) console.log(remark);
  const isStale = check && changed.length > 0;
  if (isStale)
    console.error(`The types are stale. Run "babel-wildcard types" to update:\n  ${changed.map(shown).join('\n  ')}`);
  else
    console.log(
      `${plural(wildcards, 'wildcard')}: ${changed.length > 0 ? `updated ${plural(changed.length, 'file')} in` : 'no change to'} ${OUTPUT}/`,
    );
  return errors.length > 0 || failed || isStale ? 1 : 0;
}
