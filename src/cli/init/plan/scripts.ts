// The only edit that `init` makes to a script: it puts a command of ours before the script's own.
import { usesYarnBerry } from '../../../project/packages';
import { INSTALL, listReached, PRODUCTION, readScripts } from '../detect/scripts';
import { setValue } from '../edit/json';
import { NAME } from '../hosts/host';
import type { Setup } from './setup';

const CHECK = /\b(babel-wildcard|bpwc) sync --check/;
const WRITES = /\b(babel-wildcard|bpwc) (types|sync)\b(?! --check)/;
const CHECKS_TYPES =
  /(?<![\w./-])(tsc6?|tsgo|vue-tsc|svelte-check|next build|astro check|nux[it] typecheck|tsup|tsdown)(?![\w./-])/;

/** Yarn 2 and later give a script only the commands of its own package's dependencies. */
const isInReach = (setup: Setup): boolean => setup.has(NAME) || !usesYarnBerry(setup.root);

const spellForCi = ({ ours }: Setup, command: string): string => `${ours.replace(/^npx/, 'npx --no')} ${command}`;

function setLine(setup: Setup, tool: string, name: string, line: string): void {
  const plan = (): void => setup.edit('package.json', (text) => setValue(text, ['scripts', name], line));
  setup.need(tool, 'package.json', `"${name}": ${JSON.stringify(line)}`, plan, false);
}

/** Git ignores the types, so a fresh checkout has none. `types` goes before the command that checks them. */
export function planTypes(setup: Setup): void {
  const buildsInProduction = setup.isInProduction('next', 'nuxt', 'astro');
  const barred = listReached(setup, ['start', ...(buildsInProduction ? INSTALL : [])]);
  // With TypeScript among its `dependencies`, a project may well build in a production install.
  const isThere = isInReach(setup) && (setup.isInProduction(NAME) || !setup.isInProduction('typescript'));
  for (const name of [...readScripts(setup).keys()].filter((own) => !barred.has(own))) {
    const line = setup.scriptLine(name);
    const found = CHECKS_TYPES.exec(line);
    if (!found || WRITES.test(`${line} ${setup.scriptLine(`pre${name}`)}`)) continue;
    const advice = `"${name}" may be run where our command isn't installed. In a fresh checkout, run this before it:`;
    if (!isThere) return setup.advise('TypeScript', advice, spellForCi(setup, 'types'), false);
    // What comes before may generate files, as in `svelte-kit sync && svelte-check`.
    const before = /^[^"']*&& */.exec(line.slice(0, found.index))?.[0] ?? '';
    setLine(setup, 'TypeScript', name, `${before}babel-wildcard types && ${line.slice(before.length)}`);
  }
}

/** Puts the check of synced lists before `lint`, or else before `test`. */
export function planCheck(setup: Setup): void {
  if (setup.mentions('package.json', CHECK)) return;
  // No build may need us for a synced list.
  const builds = [...readScripts(setup).keys()].filter((name) => /^build(:|$)/.test(name));
  const barred = listReached(setup, [...builds, ...PRODUCTION]);
  // After `||`, `;` or `&`, a line would go on though the check had failed.
  const isUnfit = (line: string): boolean => /\|\||;|(?<![&>])&(?!&)|^$|no test specified/.test(line);
  // A `pre` script that syncs would mend a list before the check saw it.
  const isMended = (name: string): boolean =>
    [...listReached(setup, [`pre${name}`])].some((own) => WRITES.exec(setup.scriptLine(own))?.[2] === 'sync');
  const name = ['lint', 'test'].find((own) => !barred.has(own) && !isMended(own) && !isUnfit(setup.scriptLine(own)));
  if (name !== undefined && isInReach(setup))
    return setLine(setup, 'Synced lists', name, `babel-wildcard sync --check && ${setup.scriptLine(name)}`);
  setup.advise(
    'Synced lists',
    'No script here can take the check, so have CI run:',
    spellForCi(setup, 'sync --check'),
    false,
  );
}
