import path from 'node:path';
import readline from 'node:readline/promises';
import { createTwoFilesPatch } from 'diff';
import { ignoreUserError, WildcardError } from '../../core/errors';
import { Disk } from '../../core/fs';
import { babelCore } from '../../core/lazy';
import { quoted } from '../../core/messages';
import { saveAll } from '../../project/save';
import { updateTypes } from '../../project/types';
import { shown } from '../../project/workspace';
import { types } from '../commands/types';
import { findExample } from './example';
import { type InitPlan, planInit } from './plan';
import { NAME } from './setup';
import { findUnprovenConfigs } from './typescript';

export type Mode = 'ask' | 'given' | 'withheld' | 'check';

function describeScripts({ account, isShared }: InitPlan): string {
  const width = Math.max(...account.map(({ name }) => name.length));
  const lines = account.map(({ name, verdict, steps }) => {
    const tools = steps.map(({ tool, support }) => (support === 'output' ? 'runs the built code' : tool));
    return `  ${name.padEnd(width)}  ${verdict} (${[...new Set(tools)].join(', ')})\n`;
  });
  const shared = isShared
    ? "Other packages compile this one's source with their own tools, so it takes synced barrels only.\n"
    : '';
  return (lines.length > 0 ? `Scripts:\n${lines.join('')}` : '') + shared;
}

const describePackages = ({ packages }: InitPlan): string =>
  `This is a workspace's root. Run "babel-wildcard init" in each package that is to have wildcards:\n${packages.map((it) => `  ${shown(it)}\n`).join('')}` +
  '"babel-wildcard sync" here serves them all.';

function diffOf(name: string, before: string | undefined, text: string | undefined): string {
  const [from, to] = [before, text].map((it) => (it === undefined ? '/dev/null' : name));
  const [old, fresh] = [before, text].map((it) => (it ?? '').replace(/\r\n?/g, '\n'));
  return createTwoFilesPatch(from!, to!, old!, fresh!, undefined, undefined, { context: 2 }).replace(
    /^[^]*?(?=^--- )/m,
    '',
  );
}

async function confirm(): Promise<boolean> {
  const terminal = readline.createInterface({ input: process.stdin, output: process.stdout });
  const closed = new Promise<string>((resolve) => terminal.once('close', () => resolve('no')));
  const answer = await Promise.race([terminal.question('Make these changes? (Y/n) ').catch(() => 'no'), closed]);
  terminal.close();
  return /^(y(es)?)?$/i.test(answer.trim());
}

/** Why tsc would fail on a wildcard, where the plan itself has nothing to say about TypeScript. */
function listTypeProblems({ setup: { root, needs, hasTypes }, scripts, sources }: InitPlan): readonly string[] {
  const isKnown = needs.some(({ tool, isVital, isUnmet }) => tool === 'TypeScript' && (isVital || isUnmet));
  if (isKnown || (scripts.needsBarrels && !hasTypes)) return [];
  const outcome = ignoreUserError(() => updateTypes(root, sources.workspace, true));
  return outcome?.failsTsc
    ? [...outcome.remarks, "TypeScript won't find every wildcard's types until this is mended."]
    : [];
}

function check(plan: InitPlan): number {
  const {
    setup: { needs, tools },
    scripts,
    sources,
    isShared,
  } = plan;
  const failing = [...new Set(needs.filter((need) => need.isVital).map((need) => need.tool))];
  const uncompiled = [
    ...scripts
      .findUncompiled()
      .map((it) => `${it.wildcard.place} can't be compiled by the script ${quoted(it.scripts)}.`),
    ...(isShared ? sources.wildcards : []).map(
      (it) => `${it.place} can't be compiled by the packages that import this one's source.`,
    ),
  ];
  for (const line of uncompiled) console.error(line);
  if (uncompiled.length > 0) console.error('Use a synced barrel there, or write it out with "babel-wildcard expand".');
  if (failing.length > 0) console.error(`Not set up for wildcards: ${failing.join(', ')}. Run "babel-wildcard init".`);
  const untyped = listTypeProblems(plan);
  for (const line of untyped) console.error(line);
  if (failing.length + uncompiled.length + untyped.length > 0) return 1;
  const ready = [...tools].filter((tool) => !needs.some((need) => need.tool === tool && need.isUnmet));
  console.log(ready.length > 0 ? `Set up for ${ready.join(', ')}.` : 'There is no tool here to set up.');
  return 0;
}

/** Writes the first types. It says false if the project's TypeScript wouldn't find them. */
async function startTypes({ setup: { root }, tsconfigs }: InitPlan): Promise<boolean> {
  await types(root, false);
  const unproven = findUnprovenConfigs(root, tsconfigs);
  for (const file of unproven)
    console.error(
      `TypeScript: With ${shown(file)}, it doesn't find a wildcard's types. Check its "exclude" and "rootDirs", or use synced barrels.`,
    );
  return unproven.length === 0;
}

export async function init(mode: Mode): Promise<number> {
  const manifest = new Disk().findUp(process.cwd(), ['package.json']);
  if (manifest === undefined)
    throw new WildcardError('There is no package.json here or above. Run this in your project.');
  const root = path.dirname(manifest);
  const plan = await planInit(root);
  const { setup, account, packages } = plan;
  const { changes, needs, tools } = setup;
  const advice = needs.flatMap((need) => (need.advice ? `${need.tool}: ${need.advice}\n` : []));
  if (mode === 'check') {
    for (const text of advice) console.log(text);
    if (account.length > 0) console.log(describeScripts(plan));
    if (packages.length > 0) console.log(describePackages(plan));
    return check(plan);
  }

  if (tools.size > 0) console.log(`Found ${[...tools].join(', ')}.\n`);
  else if (account.length + packages.length === 0 && !plan.isShared)
    console.log(
      `Found no tool to set up. A synced barrel needs none. To run an inline wildcard in an ES module:\n    node --import ${NAME}/node app.js\n`,
    );
  for (const [name, text] of changes) console.log(diffOf(name, setup.original(name), text));
  for (const text of advice) console.log(text);
  if (account.length > 0 || plan.isShared) console.log(describeScripts(plan));
  const canAsk = process.stdin.isTTY && process.stdout.isTTY;
  const isAgreed = mode === 'given' || (mode === 'ask' && canAsk && (changes.size === 0 || (await confirm())));
  if (changes.size === 0) console.log('There is nothing to change.');
  else if (!isAgreed) {
    console.log(
      `Nothing was changed.${mode === 'ask' && canAsk ? '' : ' Run "babel-wildcard init --yes" to make these changes.'}`,
    );
    return 0;
  } else {
    saveAll(
      new Map([...changes].map(([name, after]) => [path.join(root, name), { before: setup.original(name), after }])),
    );
    console.log(`Changed ${[...changes.keys()].join(', ')}.`);
  }

  const isProven = isAgreed && setup.hasTypes && ignoreUserError(babelCore) ? await startTypes(plan) : true;
  if (packages.length > 0) {
    console.log(`\n${describePackages(plan)}`);
    return 0;
  }
  // An inline wildcard is only suggested where something is known to compile it.
  const isCompiled = [...tools].some((tool) => !/^(TypeScript|ESLint)$/.test(tool));
  const isSynced = plan.isSynced || !isProven || !isCompiled || needs.some((need) => need.isUnmet);
  console.log(`\n${await findExample(setup, plan.sources.files, isSynced)}`);
  if (isSynced)
    console.log(
      'Run "npx babel-wildcard sync" again when files come or go, or keep "npx babel-wildcard watch" running.',
    );
  else if (setup.hasTypes)
    console.log('Then run "npx babel-wildcard types" for its types, or keep "npx babel-wildcard watch" running.');
  return 0;
}
