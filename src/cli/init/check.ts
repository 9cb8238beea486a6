// `init --check`: whether each tool can compile the project's inline wildcards.
import { ignoreUserError } from '../../core/errors';
import { quoted } from '../../core/messages';
import { updateTypes } from '../../project/types';
import { shown } from '../../project/workspace';
import { isSourceShared } from './choice';
import { planInit } from './plan';
import type { Setup } from './setup';
import { readSources } from './sources';
import { failsOn, toSteps } from './steps';

function listUncompiled(setup: Setup): string[] {
  const wildcards = setup.sources.wildcards.filter(({ isType }) => !isType);
  const scripts = [...setup.scripts.keys()].map((name) => ({ name, steps: toSteps(setup.commandsOf([name]), setup) }));
  const isShared = wildcards.length > 0 && isSourceShared(setup);
  const lines = wildcards.flatMap((wildcard) => {
    const names = scripts
      .filter(({ steps }) => steps.some((step) => failsOn(step, wildcard, setup)))
      .map(({ name }) => name);
    const who = [
      names.length > 0 && `the script ${quoted(names)}`,
      isShared && "the packages that import this one's source",
    ];
    return who.filter(Boolean).map((compiler) => `${wildcard.place} can't be compiled by ${compiler}.`);
  });
  return lines.length > 0 ? [...lines, 'Use a synced list there, or write it out with "babel-wildcard expand".'] : [];
}

/** Why tsc would fail on a wildcard, where the plan itself has nothing to say about TypeScript. */
function listTypeProblems({ root, needs, sources }: Setup): string[] {
  if (
    sources.wildcards.length === 0 ||
    needs.some(({ tool, isVital, isUnmet }) => tool === 'TypeScript' && (isVital || isUnmet))
  )
    return [];
  const outcome = ignoreUserError(() => updateTypes(root, sources.workspace, true));
  return outcome?.failsTsc
    ? [...outcome.remarks, "TypeScript won't find every wildcard's types until this is mended."]
    : [];
}

function listFaults(setup: Setup, where = ''): string[] {
  const failing = new Set(setup.needs.filter(({ isVital }) => isVital).map(({ tool }) => tool));
  const unset =
    failing.size > 0
      ? [`Not set up for wildcards: ${[...failing].join(', ')}. Run "babel-wildcard init"${where}.`]
      : [];
  return [...listUncompiled(setup), ...unset, ...listTypeProblems(setup)];
}

export async function check(setup: Setup): Promise<number> {
  const { packages } = setup.sources;
  const faults = listFaults(setup);
  for (const folder of packages) {
    const sources = await readSources(folder);
    // A package with no inline wildcard has nothing to go stale, and may never have been meant to have one.
    if (sources.wildcards.length > 0)
      faults.push(...listFaults(await planInit(folder, sources), ` in ${shown(folder)}`));
  }
  for (const line of faults) console.error(line);
  if (faults.length > 0) return 1;
  const ready = [...setup.tools].filter((tool) => !setup.findUnmet(tool));
  console.log(ready.length > 0 ? `Set up for ${ready.join(', ')}.` : 'No tool here needs setting up.');
  return 0;
}
