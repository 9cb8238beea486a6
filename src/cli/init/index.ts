import path from 'node:path';
import readline from 'node:readline/promises';
import { createTwoFilesPatch } from 'diff';
import { Disk } from '../../fs';
import { readSource } from '../../fs/io';
import { attempt, WildcardError } from '../../errors';
import { babelCore } from '../../lazy';
import { readVersion } from '../../config/installed';
import { saveAll } from '../save';
import { types } from '../commands/types';
import { planBabel, planNode, planRegister } from './babel';
import { planBundlers } from './bundlers';
import { planEslint, planTypeScript } from './checkers';
import { findExample } from './example';
import { NAME, Setup } from './setup';
import { planJest, planMetro, planNext } from './wrapped';

export type Mode = 'ask' | 'apply' | 'show' | 'check';

async function planFor(root: string): Promise<Setup> {
  const setup = new Setup(root);
  for (const plan of [planBundlers, planNext, planMetro, planJest, planRegister, planNode]) plan(setup);
  await planBabel(setup);
  planTypeScript(setup);
  planEslint(setup);
  const missing = [...(attempt(babelCore) ? [] : ['@babel/core']), ...(readVersion(NAME, root) ? [] : [NAME])];
  if (missing.length > 0)
    setup.advise(
      'Packages',
      'Install what is missing, and run this again:',
      `npm install --save-dev ${missing.join(' ')}`,
    );
  return setup;
}

function diffOf(root: string, name: string, text: string | undefined): string {
  const before = readSource(path.join(root, name));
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

function check({ needs, tools }: Setup): number {
  const failing = [...new Set(needs.filter((need) => need.isVital).map((need) => need.tool))];
  if (failing.length === 0)
    console.log(tools.size > 0 ? `Set up for ${[...tools].join(', ')}.` : 'There is no tool here to set up.');
  else console.error(`Not set up for wildcards: ${failing.join(', ')}. Run "babel-wildcard init".`);
  return failing.length > 0 ? 1 : 0;
}

export async function init(mode: Mode): Promise<number> {
  const manifest = new Disk().findUp(process.cwd(), ['package.json']);
  if (manifest === undefined)
    throw new WildcardError('There is no package.json here or above. Run this in your project.');
  const root = path.dirname(manifest);
  const setup = await planFor(root);
  const { changes, needs, tools } = setup;
  const advice = needs.flatMap((need) => (need.advice ? `${need.tool}: ${need.advice}\n` : []));
  if (mode === 'check') {
    for (const text of advice) console.log(text);
    return check(setup);
  }

  console.log(
    tools.size > 0
      ? `Found ${[...tools].join(', ')}.\n`
      : `Found no tool to set up. To run a file in plain Node:\n    node --import ${NAME}/node app.js\n`,
  );
  for (const [name, text] of changes) console.log(diffOf(root, name, text));
  for (const text of advice) console.log(text);
  const canAsk = process.stdin.isTTY && process.stdout.isTTY;
  const isAgreed = mode === 'apply' || (mode === 'ask' && canAsk && (changes.size === 0 || (await confirm())));
  if (changes.size === 0) console.log('There is nothing to change.');
  else if (!isAgreed) {
    console.log(
      `Nothing was changed.${mode === 'ask' && canAsk ? '' : ' Run "babel-wildcard init --yes" to make these changes.'}`,
    );
    return 0;
  } else {
    saveAll(new Map([...changes].map(([name, text]) => [path.join(root, name), text])));
    console.log(`Changed ${[...changes.keys()].join(', ')}.`);
  }

  const isTyped = tools.has('TypeScript');
  if (isAgreed && isTyped && attempt(babelCore)) await types(root, false);
  console.log(`\n${await findExample(root)}`);
  if (isTyped)
    console.log('Then run "npx babel-wildcard types" for its types, or keep "npx babel-wildcard watch" running.');
  return 0;
}
