import path from 'node:path';
import type { BabelFile, PluginObj } from '@babel/core';
import { declare } from '@babel/helper-plugin-utils';
import { isTypeScript, noteOf, PLUGIN_NAME, projectOf } from './context';
import { emit } from './emit';
import type { Babel } from './emit/output';
import { readConfig, type Settings } from './options';
import { plan } from './plan';
import { findSites } from './syntax';
import { NodeError } from './syntax/site';
import { warn, warnIfUnadapted } from './warnings';

function expandFile(file: BabelFile, babel: Babel, settings: Settings): void {
  const project = projectOf(file.opts, settings);
  const expansions = findSites(file.path, babel.types, project).flatMap((found) => {
    const planned = plan(found, project);
    if (planned.status === 'failed') throw planned.error;
    return planned.status === 'expanded' ? [planned] : [];
  });
  const here = path.dirname(project.importer ?? '');
  const metadata = expansions.map(({ site, wildcard, reads }) => ({
    specifier: site.specifier,
    files: wildcard.files().map((relative) => path.join(here, relative)),
    folders: [...reads.folders],
  }));
  Object.assign(file.metadata, { wildcard: metadata });
  if (expansions.length === 0) return;

  const say = (message: string): void => (settings.quiet ? undefined : warn(`${project.importer}: ${message}`));
  for (const { wildcard } of expansions) if (wildcard.warning) say(wildcard.warning);
  if (!settings.quiet && !noteOf(file.opts)) warnIfUnadapted(project.host);
  emit(expansions, { program: file.path, babel, isTypeScript: isTypeScript(file.opts), warn: say });
}

export const plugin = declare((api, config: object): PluginObj => {
  api.assertVersion('^7.22.0 || ^8.0.0');
  const settings = readConfig(config);
  return {
    name: PLUGIN_NAME,
    // `pre` runs before any plugin's visitors, so our place in the list makes no difference. The TypeScript preset
    // drops imports, and module-resolver rewrites them, as soon as the program is entered.
    pre(file) {
      try {
        expandFile(file, api, settings);
      } catch (error) {
        throw error instanceof NodeError ? file.hub.buildError(error.node, error.message, Error) : error;
      }
    },
    visitor: {},
  };
});
