// `init`: it shows the plan, asks, saves, and says what to do next.
import path from 'node:path';
import { createTwoFilesPatch } from 'diff';
import { ignoreUserError, WildcardError } from '../../core/errors';
import { Disk } from '../../core/fs';
import { babelCore } from '../../core/lazy';
import { formatList } from '../../core/messages';
import { findUnprovenConfigs } from '../../project/dts/trial';
import { saveAll } from '../../project/save';
import { shown } from '../../project/workspace';
import { countLists, findLists } from '../commands/adopt';
import { types } from '../commands/types';
import { type Consent, confirm } from '../consent';
import { check } from './check';
import { builds } from './detect/hosts';
import { readSources } from './detect/sources';
import { describeExample } from './example';
import { type Choice, planInit } from './plan';
import type { Setup } from './plan/setup';

const UNPROVEN = `it doesn't find a wildcard's types. Check its "exclude" and "rootDirs", or use synced lists.`;

function diffOf(name: string, before: string | undefined, after: string | undefined): string {
  const [from, to] = [before, after].map((text) => (text === undefined ? '/dev/null' : name));
  const [old, fresh] = [before, after].map((text) => (text ?? '').replace(/\r\n?/g, '\n'));
  const patch = createTwoFilesPatch(from!, to!, old!, fresh!, undefined, undefined, { context: 2 });
  return patch.slice(patch.indexOf('--- ')).trimEnd();
}

/** Writes the first types. It says false if the project's TypeScript wouldn't find them. */
async function startTypes({ root, tsconfigs }: Setup): Promise<boolean> {
  await types(root, false);
  const unproven = findUnprovenConfigs(root, tsconfigs);
  for (const file of unproven) console.error(`TypeScript: With ${shown(file)}, ${UNPROVEN}`);
  return unproven.length === 0;
}

async function listNextSteps(setup: Setup, isProven: boolean): Promise<string[]> {
  const isInline = setup.whySynced === undefined;
  const { packages } = setup.sources;
  const { adoptions } = ignoreUserError(babelCore) ? await findLists(setup.root, []) : { adoptions: [] };
  const files = formatList(adoptions.map(({ file }) => shown(file)));
  const lists =
    adoptions.length > 0 &&
    `Found ${countLists(adoptions)} that you keep by hand: ${files}.\nRun "${setup.ours} adopt", so that sync keeps them complete.`;
  if (packages.length > 0) {
    const intro = `This is a workspace's root, where "adopt" and "sync" serve every package. For inline wildcards, run "init" in one of them:`;
    return [[intro, ...packages.map(shown)].join('\n  '), lists].filter((text) => text !== false);
  }
  // An inline wildcard is only suggested where a host can compile it.
  const isCompiled = setup.hosts.some((host) => builds(host) && !setup.blocked.has(host.name));
  const example = (isInline || !lists) && describeExample(setup, isInline && isProven && isCompiled);
  const byHand = !isInline && `For inline wildcards instead, run "${setup.ours} init --inline".`;
  const instead = isInline && !(isProven && isCompiled) && 'Until that is settled, a synced list works anywhere.';
  return [instead, example, lists, byHand].filter((text) => text !== false);
}

export async function init(mode: Consent | 'check', choice?: Choice): Promise<number> {
  const manifest = new Disk().findUp(process.cwd(), ['package.json']);
  if (manifest === undefined)
    throw new WildcardError('There is no package.json here or above. Run this in your project.');
  const root = path.dirname(manifest);
  const sources = await readSources(root);
  // No flag spares a wildcard its check.
  const setup = await planInit(root, sources, mode === 'check' && sources.wildcards.length > 0 ? 'inline' : choice);
  const { changes, needs, hosts, whySynced } = setup;
  const found = hosts.length > 0 ? `, for ${hosts.map(({ name }) => name).join(', ')}` : '';
  const heading = whySynced === undefined ? `The set-up is inline${found}.` : `The set-up is synced, as ${whySynced}.`;
  const diffs = mode === 'check' ? [] : [...changes].map(([name, text]) => diffOf(name, setup.original(name), text));
  const advice = needs.flatMap((need) => (need.advice ? `${need.tool}: ${need.advice}` : []));
  for (const paragraph of [heading, ...diffs, ...advice]) console.log(`${paragraph}\n`);
  if (mode === 'check') return check(setup);

  const isAgreed = changes.size === 0 ? mode === 'given' : await confirm(mode);
  if (changes.size === 0) console.log('There is nothing to change.');
  else if (isAgreed) {
    const texts = [...changes].map(
      ([name, after]) => [path.join(root, name), { before: setup.original(name), after }] as const,
    );
    saveAll(new Map(texts));
    console.log(`Changed ${[...changes.keys()].join(', ')}.`);
  }
  const writesTypes = isAgreed && setup.tsconfigs.length > 0 && ignoreUserError(babelCore);
  for (const paragraph of await listNextSteps(setup, !writesTypes || (await startTypes(setup))))
    console.log(`\n${paragraph}`);
  return 0;
}
