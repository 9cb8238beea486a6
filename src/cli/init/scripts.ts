// The changes that put our commands into the scripts of package.json, or take them out.
import { usesYarnBerry } from '../../project/packages';
import type { Command } from './commands';
import { MOVE_TO_DEPENDENCIES, NAME, OURS, type Setup } from './setup';
import { toSteps } from './steps';
import { HOOK } from './tools/node';

/** npm runs these in a production install. */
export const PRODUCTION = ['start', 'install', 'prepare'];
const CHECK = 'babel-wildcard sync --check';
const OURS_IN_START = new RegExp(` --import[ =]${HOOK}\\b|${OURS} types && `, 'g');
const WRITING = new RegExp(`${OURS} (types|sync)\\b(?! --check)`);

/** Yarn 2 and later give a script only the commands of its own package's dependencies. */
const isInReach = (setup: Setup): boolean => setup.has(NAME) || !usesYarnBerry(setup.root);

const spellForCi = ({ ours }: Setup, command: string): string => `${ours.replace(/^npx/, 'npx --no')} ${command}`;

/** The scripts that lead to these commands. */
const listScripts = (commands: readonly Command[]): Set<string> => new Set(commands.flatMap(({ scripts }) => scripts));

/** Version 8.0 put our hook, and `types`, in `start`. A production install then can't start. */
export function planMend(setup: Setup): void {
  for (const name of setup.isInProduction(NAME) ? [] : listScripts(setup.commandsOf(['start']))) {
    const line = setup.scriptLine(name);
    const mended = line.replace(OURS_IN_START, '');
    if (mended === line || !(/^(pre)?start$/.test(name) || line.includes(HOOK))) continue;
    const advice = `"${name}" needs ${NAME}, which a production install lacks. Either ${MOVE_TO_DEPENDENCIES}, or turn the wildcards into synced lists, and write:`;
    if (setup.sources.wildcards.length === 0) setup.setLine('Production', name, mended, false);
    else setup.advise('Production', advice, `"${name}": ${JSON.stringify(mended)}`, false);
  }
}

/** Git ignores the types, so a fresh checkout has none. `types` goes just before the first step of each script that reads them. */
export function planTypes(setup: Setup): void {
  const inInstall = setup.commandsOf(PRODUCTION).filter(({ program }) => setup.isInProduction(program));
  const barred = listScripts([...setup.commandsOf(['start']), ...inInstall]);
  // With TypeScript among its `dependencies`, a project may well build in a production install.
  const isThere = isInReach(setup) && (setup.isInProduction(NAME) || !setup.isInProduction('typescript'));
  for (const name of [...setup.scripts.keys()].filter((own) => !barred.has(own))) {
    const line = setup.scriptLine(name);
    const steps = toSteps(setup.commandsOf([name]), setup).filter(({ command }) => command.script === name);
    const step = steps.find(({ kind, readsTypes }) => kind === 'types' || readsTypes);
    if (!step || WRITING.test(`${line} ${setup.scriptLine(`pre${name}`)}`)) continue;
    const advice = `"${name}" may be run where our command isn't installed. In a fresh checkout, run this before it:`;
    if (!isThere) return setup.advise('TypeScript', advice, spellForCi(setup, 'types'), false);
    // After `||` or `|`, a command of ours would change what runs.
    const start = line.indexOf(step.command.text);
    const at = start > 0 && /&&\s*$/.test(line.slice(0, start)) ? start : 0;
    setup.setLine('TypeScript', name, `${line.slice(0, at)}babel-wildcard types && ${line.slice(at)}`, false);
  }
}

/** Puts the check of synced lists before `lint`, or else before `test`. */
export function planCheck(setup: Setup): void {
  // No build may need us for a synced list. After `||`, `;` or `&`, a line would go on though the check had failed.
  const barred = listScripts([...setup.build, ...setup.commandsOf(PRODUCTION)]);
  const isUnfit = (line: string): boolean => /\|\||;|(?<![&>])&(?!&)|^$|no test specified/.test(line);
  // A `pre` script that syncs would mend a list before the check saw it.
  const isMended = (name: string): boolean =>
    setup.commandsOf([`pre${name}`]).some(({ text }) => WRITING.exec(text)?.[1] === 'sync');
  const names = ['lint', 'test'].filter(
    (name) => isInReach(setup) && !barred.has(name) && !isMended(name) && !isUnfit(setup.scriptLine(name)),
  );
  const setLine = (name: string, line: string): void => setup.setLine('Synced lists', name, line, false);
  // A `sync` that an earlier version put there would mend a stale commit in CI, and so hide it.
  for (const name of names) setLine(name, setup.scriptLine(name).replace(new RegExp(`^${OURS} sync(?= &&)`), CHECK));
  if (setup.mentions('package.json', new RegExp(`${OURS} sync --check`))) return;
  const advice = 'No script here can take the check, so have CI run:';
  if (names[0] === undefined) setup.advise('Synced lists', advice, spellForCi(setup, 'sync --check'), false);
  else setLine(names[0], `${CHECK} && ${setup.scriptLine(names[0])}`);
}
