// Chooses one of the two set-ups, and works out all that `init` would change. Nothing here writes.
import { ignoreUserError } from '../../core/errors';
import { babelCore } from '../../core/lazy';
import { readVersion } from '../../service';
import { findBlock, findEmitter, findImporters, findNoHost, findUnadapted, isSourceShared, SHARED } from './choice';
import { planFormatting, planPrettierIgnore } from './format';
import { planCheck, planMend, planTypes } from './scripts';
import { NAME, Setup } from './setup';
import type { ProjectSources } from './sources';
import { TOOLS } from './tools';
import { planEslint } from './tools/eslint';
import { listConfigs, listRuns, type Tool } from './tools/tool';
import { planTypeScript } from './tools/tsconfig';

async function planInline(setup: Setup, hosts: readonly Tool[]): Promise<void> {
  // Where a build has no adapter, tsc's own error is better than a build that passes and can't start.
  const unadapted = findUnadapted(setup) ?? findEmitter(setup) ?? (isSourceShared(setup) ? SHARED : undefined);
  setup.obstacle ??= unadapted;
  const byHand = 'If that compiles wildcards, "babel-wildcard types" prints the lines to add';
  if (unadapted !== undefined) setup.blocked.set('TypeScript', `${unadapted}. ${byHand}`);
  for (const tool of hosts) await tool.setUp!(setup, tool);
  planTypeScript(setup);
  if (unadapted === undefined || setup.tsconfigs.length > 0) planEslint(setup);
}

export async function planInit(root: string, sources: ProjectSources): Promise<Setup> {
  const setup = new Setup(root, sources);
  for (const tool of TOOLS) {
    const isShown = listConfigs(setup, tool).length + listRuns(setup, tool.programs).length > 0;
    if (tool.setUp && (tool.isUsed?.(setup, isShown, tool) ?? isShown)) setup.tools.add(tool.name);
    const reason = findBlock(tool, setup);
    if (reason !== undefined) setup.blocked.set(tool.name, reason);
  }
  const hosts = TOOLS.filter(({ name }) => setup.tools.has(name));
  setup.obstacle =
    findImporters(setup) ?? findUnadapted(setup) ?? (sources.wildcards.length > 0 ? undefined : findNoHost(setup));
  setup.isInline = sources.wildcards.length > 0 || setup.obstacle === undefined;

  const hasAdapter = (tool: Tool): boolean =>
    listConfigs(setup, tool).some((file) => setup.mentions(file, new RegExp(NAME)));
  if (setup.isInline) await planInline(setup, hosts);
  else for (const { name } of hosts.filter((tool) => !hasAdapter(tool))) setup.leave(name);
  planMend(setup);
  if (!setup.isInline || sources.hasSyncedList) planCheck(setup);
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
