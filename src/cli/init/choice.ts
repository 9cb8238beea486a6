// The reasons for a project to use synced lists, and not inline wildcards.
import { isString } from '../../core/guards';
import { dependsOn, listSiblings, readManifest } from '../../project/packages';
import { isBefore, readVersion } from '../../service';
import type { Command } from './commands';
import { PRODUCTION } from './scripts';
import { MOVE_TO_DEPENDENCIES, NAME, type Setup } from './setup';
import { findTool, toSteps } from './steps';
import type { Tool } from './tools/tool';

/** Why a tool can't be set up: it is too old, or it would then fail in a production install. */
export function findBlock(tool: Tool, setup: Setup): string | undefined {
  const [name, least] = tool.least ?? [];
  const version = name && readVersion(name, setup.root);
  if (version && isBefore(version, least!))
    return `this is ${name} ${version}, and wildcards need ${least} or later. Upgrade it, or use synced lists.`;
  const isInstalled = tool.isGlobal ?? setup.isInProduction(...(tool.packages ?? tool.programs));
  const loads = (own: Command): boolean =>
    tool.steps ? toSteps([own], setup).some((step) => tool.steps!.test(step.tool)) : findTool(own) === tool;
  const commands = isInstalled && !setup.isInProduction(NAME) ? setup.commandsOf(PRODUCTION) : [];
  const command = commands.find((own) => own.args[0] !== 'dev' && loads(own));
  const wayOut = `To use inline wildcards, ${MOVE_TO_DEPENDENCIES}, and run this again.`;
  return command && `"${command.script}" runs it in a production install, which lacks ${NAME}. ${wayOut}`;
}

/** Whether other packages of the workspace import this one's source, and so compile it with their own tools. */
export function isSourceShared(setup: Setup): boolean {
  const { exports, main, module, name } = setup.manifest;
  const entries = [...JSON.stringify([exports, main, module]).matchAll(/"([^"]+)"(?!:)/g)].map((match) => match[1]!);
  const isSource = (entry: string): boolean =>
    /(?<!\.d)\.([cm]?[jt]sx?|vue|svelte)$|\*$/.test(entry) && !setup.isOutput(entry);
  if (entries.length > 0 && !entries.some(isSource)) return false;
  const siblings = listSiblings(setup.root);
  return siblings.some((folder) => exports !== undefined || dependsOn(readManifest(folder), String(name)));
}

export function findImporters(setup: Setup): string | undefined {
  const { manifest } = setup;
  const field = ['exports', 'module', 'types', 'typings'].find((key) => manifest[key] !== undefined);
  if (field) return `others import this package, by its "${field}"`;
  if (isSourceShared(setup)) return 'other packages of the workspace import its source';
  const { main } = manifest;
  const isSource =
    isString(main) && !setup.isOutput(main) && setup.existing([main, `${main}.js`, `${main}/index.js`]).length > 0;
  // A package that lists its `files` is published, so its users load `main` as it is, whatever else is built.
  const isBuilt =
    setup.tools.has('Metro') ||
    (manifest.files === undefined && toSteps(setup.build, setup).some(({ kind }) => kind === 'adapter'));
  return isSource && !isBuilt ? `its "main" is a source file that nothing builds` : undefined;
}

/** A step of the build or of `start` that has no adapter, or that we don't know. */
export function findUnadapted(setup: Setup): string | undefined {
  for (const { kind, tool, command } of toSteps([...setup.build, ...setup.commandsOf(['start'])], setup)) {
    const step = `"${command.scripts[0]}" runs ${tool}`;
    if (kind === 'unknown') return `${step}, which we don't know`;
    if (kind === 'plain' || (kind === 'adapter' && setup.blocked.has(tool))) return `${step}, with no adapter`;
  }
  return undefined;
}
