// Chooses one of the two set-ups, and works out all that `init` would change. Nothing here writes.
import { ignoreUserError } from '../../../core/errors';
import { babelCore } from '../../../core/lazy';
import { readVersion } from '../../../service';
import { findBlock, findWhySynced, isSourceShared, MOVE, SHARED } from '../detect/choice';
import { builds } from '../detect/hosts';
import type { ProjectSources } from '../detect/sources';
import { type Host, NAME } from '../hosts/host';
import { planAdapter } from './adapters';
import { hasPlugin, planBabel } from './babel';
import { planEslint } from './eslint';
import { planFormatting, planPrettierIgnore } from './format';
import { planCheck, planTypes } from './scripts';
import { Setup } from './setup';
import { planTypeScript } from './tsconfig';

export type Choice = 'inline' | 'synced';

const runsBabel = (setup: Setup, { oneLine }: Host): boolean =>
  oneLine !== undefined && (!oneLine.with || setup.has(...oneLine.with)) && !setup.has(...(oneLine.without ?? []));

async function planInline(setup: Setup): Promise<void> {
  const isInBabel = await hasPlugin(setup);
  for (const host of setup.hosts) {
    const block = findBlock(setup, host);
    if (block !== undefined) setup.blocked.set(host.name, block);
    if (isInBabel && runsBabel(setup, host)) setup.served.add(host.name);
    const { size } = setup.changes;
    planAdapter(setup, host);
    const isInstalledAlone = setup.isInProduction(...(host.production?.packages ?? [])) && !setup.isInProduction(NAME);
    if (isInstalledAlone && setup.changes.size > size)
      setup.needs.push({
        tool: host.name,
        advice: `If you ever run it in a production install, ${MOVE}.`,
        isVital: false,
      });
  }
  if (!isInBabel) planBabel(setup);
  if (!setup.hosts.some(builds)) {
    const intro =
      'We found nothing that builds this package. Where Node runs its sources, in development or tests, start it with:';
    setup.advise('Node', intro, `node --import ${NAME}/node`, false);
  }
  const block = isSourceShared(setup) ? SHARED : findBlock(setup, { least: ['typescript', '5.4'] });
  if (block !== undefined) setup.blocked.set('TypeScript', block);
  planTypeScript(setup);
  planEslint(setup);
}

export async function planInit(root: string, sources: ProjectSources, choice?: Choice): Promise<Setup> {
  const setup = new Setup(root, sources);
  if (choice === 'synced') setup.whySynced = 'you asked for that';
  else if (choice === undefined && sources.wildcards.length === 0) setup.whySynced = findWhySynced(setup, setup.hosts);

  if (setup.whySynced === undefined) await planInline(setup);
  if (setup.whySynced !== undefined || sources.hasSyncedList) planCheck(setup);
  if (setup.tsconfigs.length > 0 && setup.list().includes('tsconfig.json')) {
    planTypes(setup);
    planPrettierIgnore(setup);
  }
  await planFormatting(setup);

  const lack = (advice: string): unknown => setup.needs.push({ tool: 'Packages', advice, isVital: true });
  if (!ignoreUserError(babelCore)) lack('Run "npm install --save-dev @babel/core", and then this again.');
  if (!readVersion(NAME, root)) {
    lack(`Install ${NAME} in this project, from its repository or a tarball, and run this again.`);
    // A config or a script that names a package which isn't there would fail.
    setup.changes.clear();
  }
  return setup;
}
