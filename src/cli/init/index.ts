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
import { describeExample } from './example';
import { planInit } from './plan';
import { NAME, type Setup } from './setup';
import { readSources } from './sources';
import { judgeScript } from './steps';

const NOT_KNOWN = 'Where it is not known, a wildcard may pass the build and fail at run time. A synced list is safe.';
const UNPROVEN = `it doesn't find a wildcard's types. Check its "exclude" and "rootDirs", or use synced lists.`;

function describeScripts(setup: Setup): string[] {
  // Under the synced set-up nothing is set up for any script, so only the main ones are worth a line.
  const names = [...setup.scripts.keys()].filter(
    (name) => setup.isInline || /^(build(:.*)?|start|dev|test)$/.test(name),
  );
  const rows = names.flatMap((name) => judgeScript(name, setup) ?? []);
  const width = Math.max(...rows.map(({ name }) => name.length));
  const lines = rows.map(({ name, verdict, tools }) => `  ${name.padEnd(width)}  ${verdict} (${tools.join(', ')})`);
  if (rows.some(({ verdict }) => verdict === 'not known')) lines.push(NOT_KNOWN);
  return rows.length > 0 ? [['Scripts:', ...lines].join('\n')] : [];
}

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
  const [{ isInline }, { packages }] = [setup, setup.sources];
  const { adoptions } = ignoreUserError(babelCore) ? await findLists(setup.root, []) : { adoptions: [] };
  const files = formatList(adoptions.map(({ file }) => shown(file)));
  const lists =
    adoptions.length > 0 &&
    `Found ${countLists(adoptions)} that you keep by hand: ${files}.\nRun "${setup.ours} adopt", so that sync keeps them complete.`;
  if (packages.length > 0) {
    const intro = `This is a workspace's root, where "adopt" and "sync" serve every package. For inline wildcards, run "init" in one of them:`;
    return [[intro, ...packages.map(shown)].join('\n  '), lists].filter((text) => text !== false);
  }
  // An inline wildcard is only suggested where something is known to compile it.
  const isCompiled =
    [...setup.tools].some((tool) => !/^(TypeScript|ESLint)$/.test(tool)) && !setup.needs.some(({ isUnmet }) => isUnmet);
  const example =
    (isInline || !lists) && describeExample(setup, isInline && isProven && isCompiled && setup.obstacle === undefined);
  const byHand = !isInline && `To set up a host for inline wildcards by hand, see docs/hosts.md in ${NAME}.`;
  return [example, lists, byHand].filter((text) => text !== false);
}

export async function init(mode: Consent | 'check'): Promise<number> {
  const manifest = new Disk().findUp(process.cwd(), ['package.json']);
  if (manifest === undefined)
    throw new WildcardError('There is no package.json here or above. Run this in your project.');
  const root = path.dirname(manifest);
  const setup = await planInit(root, await readSources(root));
  const { changes, needs, tools, obstacle, isInline } = setup;
  const found = tools.size > 0 ? `, for ${[...tools].join(', ')}` : '';
  const choice = isInline
    ? `The set-up is inline${found}.${obstacle ? ` Prefer synced lists, as ${obstacle}.` : ''}`
    : `The set-up is synced, as ${obstacle}.`;
  const diffs = mode === 'check' ? [] : [...changes].map(([name, text]) => diffOf(name, setup.original(name), text));
  const advice = needs.flatMap((need) => (need.advice ? `${need.tool}: ${need.advice}` : []));
  for (const paragraph of [choice, ...diffs, ...advice, ...describeScripts(setup)]) console.log(`${paragraph}\n`);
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
