// `init --check`: whether the package's hosts are set up for its inline wildcards. It says nothing of any script.
import { ignoreUserError } from '../../core/errors';
import { updateTypes } from '../../project/types';
import { shown } from '../../project/workspace';
import { isSourceShared } from './detect/choice';
import { builds } from './detect/hosts';
import { findEmitted } from './detect/emitted';
import { readSources } from './detect/sources';
import { planInit } from './plan';
import type { Setup } from './plan/setup';

function listHostless(setup: Setup): string[] {
  const { hosts, sources } = setup;
  const isShared = sources.wildcards.length > 0 && isSourceShared(setup);
  const lines = sources.wildcards.flatMap(({ place, needs }) => {
    if (needs === 'a build' && isShared)
      return `${place} can't be compiled by the packages that import this one's source.`;
    const hasHost = needs === 'nothing' || hosts.some((host) => needs === 'a test runner' || builds(host));
    return hasHost ? [] : `${place} needs ${needs} that has an adapter, and we found none.`;
  });
  return lines.length > 0 ? [...lines, 'Use a synced list there, or write it out with "babel-wildcard expand".'] : [];
}

/** Why tsc would fail on a wildcard, where the plan itself has nothing to say about TypeScript. */
function listTypeProblems({ root, needs, sources }: Setup): string[] {
  if (sources.wildcards.length === 0 || needs.some(({ tool, isVital }) => tool === 'TypeScript' && isVital)) return [];
  const emitted = findEmitted(root, sources.workspace);
  if (emitted !== undefined) return [emitted];
  const outcome = ignoreUserError(() => updateTypes(root, sources.workspace, true));
  return outcome?.failsTsc
    ? [...outcome.remarks, "TypeScript won't find every wildcard's types until this is mended."]
    : [];
}

function listFaults(setup: Setup, where = ''): string[] {
  const { needs, sources } = setup;
  // A package that has only synced lists needs no adapter.
  const isExcused = (tool: string): boolean =>
    tool !== 'Packages' && sources.wildcards.length === 0 && sources.hasSyncedList;
  const failing = [...new Set(needs.filter(({ isVital }) => isVital).map(({ tool }) => tool))].filter(
    (tool) => !isExcused(tool),
  );
  const unset =
    failing.length > 0
      ? [`Not set up for wildcards: ${failing.join(', ')}. Run "babel-wildcard init"${where}, and do what it says.`]
      : [];
  return [...listHostless(setup), ...unset, ...listTypeProblems(setup)];
}

export async function check(setup: Setup): Promise<number> {
  const faults = listFaults(setup);
  for (const folder of setup.sources.packages) {
    const sources = await readSources(folder);
    // A package with no inline wildcard has nothing to go stale, and may never have been meant to have one.
    if (sources.wildcards.length > 0)
      faults.push(...listFaults(await planInit(folder, sources), ` in ${shown(folder)}`));
  }
  for (const line of faults) console.error(line);
  if (faults.length === 0) console.log('The configs that we found lack nothing.');
  return Number(faults.length > 0);
}
