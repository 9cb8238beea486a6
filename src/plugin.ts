import path from 'node:path';
import type { BabelFile, PluginObj, PluginPass } from '@babel/core';
import { flattenReads } from './disk/dependencies';
import { absolutePaths } from './disk/paths';
import { draftOf } from './emit';

import { findJsxFactories, HAS_MARKUP, MAY_DECORATE } from './emit/target';
import { applyToTree } from './emit/tree';
import type { Babel } from './exports/parser';
import { pluginUtils } from './lazy';
import { readConfig, type Settings } from './options';
import { parsesWith, PLUGIN_NAME, projectOf } from './project/context';
import { announce, wasExpanded } from './project/handover';
import type { Project } from './project/project';
import { digestOf, type Expanded, plan, warningsOf } from './survey/plan';
import { findSites } from './syntax';
import { mockWarnings } from './syntax/advice';
import { codeFrame, NodeError } from './syntax/site';
import { warn, warnOnce } from './warnings';

function framed<Result>(file: BabelFile, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof NodeError ? codeFrame(file, error) : error;
  }
}

function planFile(file: BabelFile, project: Project): Expanded[] {
  const plans = findSites(file, project.babel().types, project).map((found) => plan(found, project));
  announce({ project, options: file.opts, digest: () => digestOf(plans) });
  for (const planned of plans) if (planned.status === 'failed') throw planned.error;
  const expansions = plans.filter((planned) => planned.status === 'expanded');
  const metadata = expansions.map(({ site, wildcard, reads }) => ({
    specifier: site.specifier,
    // Few callers read these, and to list them would cost each importer as much as the folder is large.
    get files() {
      return absolutePaths(path.dirname(project.importer ?? ''), wildcard.files());
    },
    get folders() {
      return [...flattenReads(reads).folders];
    },
  }));
  Object.assign(file.metadata, { wildcard: metadata });
  return expansions;
}

function emitFile(
  file: BabelFile,
  expansions: readonly Expanded[],
  project: Project,
  say: (message: string) => void,
): void {
  const isTypeScript = parsesWith(file.opts, 'typescript');
  const draft = draftOf(expansions, {
    program: file.path,
    babel: project.babel(),
    isTypeScript,
    hasTypes: isTypeScript || parsesWith(file.opts, 'flow'),
    mayDecorate: !file.code || MAY_DECORATE.test(file.code),
    isPartial: HAS_MARKUP.test(project.importer ?? ''),
    jsxFactories: findJsxFactories(file.ast, file.opts),
    warn: say,
  });
  applyToTree(file.path, draft);
  // Left to itself, Babel 7 prints attributes in a form that no engine takes.
  if (draft.output.addsAttribute && file.opts.generatorOpts) file.opts.generatorOpts.importAttributesKeyword ??= 'with';
}

interface Pass extends PluginPass {
  /** Set while the expansion waits for the traversal. */
  pending?: () => void;
}

function pluginObject(babel: Babel, config: Settings): PluginObj<Pass> {
  let isKeyed = false;

  function warnIfUnadapted({ host: { name, adapter }, adapted }: Project): void {
    const hasCache = name !== '@babel/register' || (isKeyed && !process.env.BABEL_DISABLE_CACHE);
    if (adapted || adapter === undefined || !hasCache) return;
    warnOnce(
      `${name} caches each file by its text, so a wildcard will miss files that come and go. ` +
        `Add ${adapter}. The "quiet" option turns this warning off.`,
    );
  }

  // `pre` runs before any plugin's visitors, so our place in the list makes no difference. The TypeScript preset
  // drops imports, and module-resolver rewrites them, as soon as the program is entered.
  function pre(this: Pass, file: BabelFile): void {
    const project = projectOf(file.opts, { babel: () => babel, config });
    const isSecond = wasExpanded(project.importer, config);
    const expansions = framed(file, () => planFile(file, project));
    const say = (message: string): void =>
      project.settings.quiet ? undefined : warn(`${project.importer}: ${message}`);
    if (!isSecond) mockWarnings(file, babel.types).forEach(say);
    if (expansions.length === 0) return;
    if (!project.settings.quiet) {
      expansions.flatMap((expansion) => warningsOf(expansion, file, project.importer!)).forEach(say);
      warnIfUnadapted(project);
    }
    const emit = (): void => framed(file, () => emitFile(file, expansions, project, say));
    // Metro's own `pre` must see the source as it was written.
    if (project.host.mapsSourceFirst) this.pending = emit;
    else emit();
  }
  // @babel/register tells no plugin whether its cache is on. If it is, it makes its key of all the options, as JSON.
  pre.toJSON = (): void => void (isKeyed = true);

  return {
    name: PLUGIN_NAME,
    pre,
    visitor: {
      Program(_, pass) {
        const { pending } = pass;
        pass.pending = undefined;
        pending?.();
      },
    },
  };
}

export function plugin(api: object, config: object = {}, dirname = ''): object {
  const declared = pluginUtils().declare((babel): PluginObj => {
    babel.assertVersion('^7.22.0 || ^8.0.0');
    return pluginObject(babel, readConfig(config));
  });
  return declared(api, config, dirname);
}
