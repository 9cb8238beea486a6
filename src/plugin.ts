import path from 'node:path';
import type { BabelFile, PluginObj, PluginPass } from '@babel/core';
import { isTypeScript, PLUGIN_NAME, projectOf } from './project/context';
import { emit } from './emit';
import { isFinished } from './emit/bindings';
import type { Babel } from './emit/output';
import { pluginUtils } from './lazy';
import { readConfig } from './options';
import { plan } from './survey/plan';
import { absolutePaths } from './disk/paths';
import type { Project } from './project/project';
import { findSites } from './syntax';
import { codeFrame, NodeError } from './syntax/site';
import { warn, warnIfUnadapted } from './warnings';

function expandFile(file: BabelFile, babel: Babel, project: Project): void {
  const { settings } = project;
  const expansions = findSites(file, babel.types, project).flatMap((found) => {
    const planned = plan(found, project);
    if (planned.status === 'failed') throw planned.error;
    return planned.status === 'expanded' ? [planned] : [];
  });
  const metadata = expansions.map(({ site, wildcard, reads }) => ({
    specifier: site.specifier,
    files: absolutePaths(path.dirname(project.importer ?? ''), wildcard.files()),
    folders: [...reads.folders],
  }));
  Object.assign(file.metadata, { wildcard: metadata });
  if (expansions.length === 0) return;

  const say = (message: string): void => (settings.quiet ? undefined : warn(`${project.importer}: ${message}`));
  for (const { wildcard } of expansions) if (wildcard.warning) say(wildcard.warning);
  if (!settings.quiet && !project.adapted) warnIfUnadapted(project.host);
  emit(expansions, { program: file.path, babel, isTypeScript: isTypeScript(file.opts), warn: say });
}

interface Pass extends PluginPass {
  /** Set while the expansion waits for the traversal. */
  pending?: Project;
}

function pluginObject(babel: Babel, projectFor: (file: BabelFile) => Project): PluginObj<Pass> {
  function expand(file: BabelFile, project: Project): void {
    try {
      expandFile(file, babel, project);
    } catch (error) {
      throw error instanceof NodeError ? codeFrame(file, error) : error;
    }
  }

  return {
    name: PLUGIN_NAME,
    // `pre` runs before any plugin's visitors, so our place in the list makes no difference. The TypeScript preset
    // drops imports, and module-resolver rewrites them, as soon as the program is entered. Under Metro, whose
    // own `pre` must see the source as it was written, we wait until then too.
    pre(file) {
      const project = projectFor(file);
      if (project.host.mapsSourceFirst) this.pending = project;
      else expand(file, project);
    },
    visitor: {
      ObjectExpression(object) {
        if (isFinished(object.node)) object.skip();
      },
      Program(_, pass) {
        const project = pass.pending;
        pass.pending = undefined;
        if (project) expand(pass.file, project);
      },
    },
  };
}

export function plugin(api: object, config: object = {}, dirname = ''): object {
  const declared = pluginUtils().declare((babel): PluginObj => {
    babel.assertVersion('^7.22.0 || ^8.0.0');
    const settings = readConfig(config);
    return pluginObject(babel, (file) => projectOf(file.opts, settings));
  });
  return declared(api, config, dirname);
}

/** For adapters that run the plugin by itself, having read the user's config already. */
export function pluginFor(project: Project): (babel: Babel) => PluginObj {
  return (babel) => pluginObject(babel, () => project);
}
