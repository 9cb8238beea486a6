// Chooses one of the two set-ups, and works out all that `init` would change. Nothing here writes.
import { ignoreUserError } from '../../core/errors';
import { babelCore } from '../../core/lazy';
import { readVersion } from '../../service';
import { findBlock, findImporters, findUnadapted } from './choice';
import { planFormatting, planPrettierIgnore } from './format';
import { planCheck, planMend, planTypes } from './scripts';
import { NAME, Setup } from './setup';
import { readSources } from './sources';
import { TOOLS } from './tools';
import { planEslint } from './tools/eslint';
import { listConfigs, listRuns, type Tool } from './tools/tool';
import { planTypeScript } from './tools/typescript';

/** The hosts that a config or a script shows. Failing those, a dependency will do. */
function findHosts(setup: Setup): Tool[] {
  const all = TOOLS.filter(({ setUp }) => setUp);
  const isUsed = (tool: Tool): boolean =>
    tool.isUsed?.(setup) ?? listConfigs(setup, tool).length + listRuns(setup, tool.programs).length > 0;
  for (const tool of all) if (isUsed(tool)) setup.tools.add(tool.name);
  if (setup.tools.size > 0) return all.filter(({ name }) => setup.tools.has(name));
  const installed = all.filter((tool) => !tool.isUsed && setup.has(...(tool.packages ?? tool.programs)));
  for (const { name } of installed) setup.tools.add(name);
  setup.isUnsure = installed.length > 0 && setup.sources.wildcards.length === 0;
  return installed;
}

async function planInline(setup: Setup, hosts: readonly Tool[], unadapted: string | undefined): Promise<void> {
  for (const tool of hosts) await tool.setUp!(setup, tool);
  // Where a build has no adapter, tsc's own error is better than a build that passes and can't start.
  const byHand = 'If that compiles wildcards, "babel-wildcard types" prints the lines to add.';
  if (unadapted !== undefined) setup.blocked.set('TypeScript', `${unadapted}. ${byHand}`);
  planTypeScript(setup);
  if (unadapted === undefined || setup.tsconfigs.length > 0) planEslint(setup);
}

export async function planInit(root: string): Promise<Setup> {
  const setup = new Setup(root, await readSources(root));
  const hosts = findHosts(setup);
  for (const tool of TOOLS) {
    const reason = findBlock(tool, setup);
    if (reason !== undefined) setup.blocked.set(tool.name, reason);
  }
  const unadapted = findUnadapted(setup);
  const hasWildcards = setup.sources.wildcards.length > 0;
  const hasHost = hasWildcards || hosts.some(({ name }) => !setup.blocked.has(name));
  setup.obstacle =
    findImporters(setup) ?? unadapted ?? (hasHost ? undefined : 'we found no host that can take an adapter');
  setup.isInline = hasWildcards || setup.obstacle === undefined;

  if (setup.isInline) await planInline(setup, hosts, unadapted);
  else
    for (const { name } of hosts) setup.leave(name, setup.blocked.get(name)?.replace(/^/, 'It gets no adapter, as '));
  planMend(setup);
  if (!setup.isInline || setup.sources.hasSyncedList) planCheck(setup);
  if (setup.tsconfigs.length > 0 && setup.list().includes('tsconfig.json')) {
    planTypes(setup);
    planPrettierIgnore(setup);
  }
  await planFormatting(setup);

  const lack = (advice: string): unknown =>
    setup.needs.push({ tool: 'Packages', advice, isVital: true, isUnmet: true });
  if (!ignoreUserError(babelCore)) lack('Run "npm install --save-dev @babel/core", and then this again.');
  if (!readVersion(NAME, root)) {
    lack(`Install ${NAME} in this project, from its repository or a tarball, and run this again.`);
    // A config or a script that names a package which isn't there would fail.
    setup.changes.clear();
  }
  return setup;
}
