// Works out all that `init` would change. Nothing here writes.
import { ignoreUserError } from '../../core/errors';
import { babelCore } from '../../core/lazy';
import { isBefore, readVersion } from '../../service';
import { planBabel, planRegister } from './babel';
import { findBuildScripts, planBundlers } from './bundlers';
import { planEslint } from './eslint';
import { planFormatting, planPrettierIgnore } from './format';
import { ProjectSources } from './project-sources';
import { type ScriptAccount, Scripts } from './scripts';
import { MOVE_TO_DEPENDENCIES, NAME, Setup } from './setup';
import { planTypeScript } from './typescript';
import { isSourceShared, listWorkspacePackages } from './workspaces';
import { planJest, planMetro, planNext } from './wrapped';

export interface InitPlan {
  readonly setup: Setup;
  readonly sources: ProjectSources;
  readonly scripts: Scripts;
  readonly account: readonly ScriptAccount[];
  /** The project's example is a synced barrel. */
  readonly isSynced: boolean;
  /** Other packages compile this one's source. */
  readonly isShared: boolean;
  /** The tsconfigs that should find the types of inline wildcards. */
  readonly tsconfigs: readonly string[];
  /** At a workspace's root, its packages. */
  readonly packages: readonly string[];
}

/** Each tool, the package whose version counts, and the least version that our adapter works with. */
const LEAST_VERSIONS = [
  ['Jest', 'jest', '27'],
  ['Vite', 'vite', '5'],
  ['Vitest', 'vite', '5'],
  ['Astro', 'vite', '5'],
  ['Nuxt', 'vite', '5'],
  ['Next.js', 'next', '16'],
  ['Rollup', 'rollup', '3'],
  ['esbuild', 'esbuild', '0.17'],
  ['webpack', 'webpack', '4'],
  ['TypeScript', 'typescript', '5.4'],
  ['Babel', '@babel/core', '7.22'],
] as const;

function blockUnsafeTools(setup: Setup, scripts: Scripts): void {
  // Next.js gets a config that works without us.
  for (const { tool, command } of scripts.productionSteps().filter((step) => step.tool !== 'Next.js')) {
    const reason = `"${command.script}" runs it in a production install, which lacks ${NAME}. To use wildcards, ${MOVE_TO_DEPENDENCIES}, and run this again.`;
    for (const name of tool === '@babel/register' ? [tool, 'Babel'] : [tool])
      setup.blocked.set(name, { reason, isFinal: false });
  }
  for (const [tool, name, least] of LEAST_VERSIONS) {
    const version = readVersion(name, setup.root);
    if (version === undefined || !isBefore(version, least)) continue;
    setup.blocked.set(tool, {
      reason: `this is ${name} ${version}, and wildcards need ${least} or later. Upgrade it, or use synced barrels.`,
      isFinal: true,
    });
  }
}

export async function planInit(root: string): Promise<InitPlan> {
  const setup = new Setup(root);
  const sources = await ProjectSources.read(root);
  const [isShared, packages] = [isSourceShared(setup), listWorkspacePackages(root)];
  findBuildScripts(setup);
  const scripts = new Scripts(setup, sources, isShared);
  setup.usesBarrels = scripts.needsBarrels;
  blockUnsafeTools(setup, scripts);

  planBundlers(setup);
  planNext(
    setup,
    scripts.productionSteps().some((step) => step.tool === 'Next.js'),
  );
  for (const plan of [planMetro, planJest, planRegister]) plan(setup);
  scripts.planHook();
  scripts.planMend();
  await planBabel(setup);
  const hasCode = packages.length === 0 || sources.files.some((file) => !/\.config\.\w+$/.test(file));
  const tsconfigs = hasCode ? planTypeScript(setup, sources.files, scripts.needsBarrels) : [];
  if (!scripts.needsBarrels || setup.hasTypes) planEslint(setup);

  const account = scripts.account();
  const isSynced = isShared || account.some(({ verdict }) => verdict === 'synced barrels only');
  if (isSynced)
    scripts.planPrefix('sync', ({ role, support }) => (role === 'build' || role === 'test') && support !== 'unknown');
  // Git ignores the types, so a fresh checkout has none.
  if (setup.hasTypes && setup.existing(['tsconfig.json']).length > 0) {
    scripts.planPrefix(
      'types',
      ({ support, tool, role, reach }) =>
        support === 'types' || (tool === 'Next.js' && role === 'build') || reach === 'exports',
    );
    planPrettierIgnore(setup);
  }
  await planFormatting(setup);

  if (!ignoreUserError(babelCore))
    setup.advise('Packages', 'Install what is missing, and run this again:', 'npm install --save-dev @babel/core');
  if (!readVersion(NAME, root)) {
    setup.advise('Packages', `Install ${NAME} in this project, from its repository or a tarball, and run this again.`);
    // A config or a script that names a package which isn't there would fail.
    setup.changes.clear();
  }
  return { setup, sources, scripts, account, isSynced, isShared, tsconfigs, packages };
}
