// The reasons for a project to use synced lists, and not inline wildcards.
import { Disk } from '../../core/fs';
import { isString } from '../../core/guards';
import { dependsOn, listSiblings, readManifest } from '../../project/packages';
import { isBefore, readVersion } from '../../service';
import type { Command } from './commands';
import { PRODUCTION } from './scripts';
import { MOVE_TO_DEPENDENCIES, NAME, type Setup } from './setup';
import { findTool, toSteps } from './steps';
import { TOOLS } from './tools';
import { listRuns, type Tool } from './tools/tool';
import { TYPESCRIPT } from './tools/typescript';

/** Why a tool can't be set up: it is too old, or it couldn't load us, here or in a production install. */
export function findBlock(tool: Tool, setup: Setup): string | undefined {
  const [name, least] = tool.least ?? [];
  const version = name && readVersion(name, setup.root);
  if (version && isBefore(version, least!)) return `this is ${name} ${version}, and wildcards need ${least} or later`;
  if (!setup.has(NAME) && new Disk().findUp(setup.root, ['.pnp.cjs']))
    return `Yarn lets this package load only its own dependencies, so you would have to add ${NAME} and @babel/core to them`;
  const isInstalled = tool.isGlobal ?? setup.isInProduction(...(tool.packages ?? tool.programs));
  const loads = (own: Command): boolean =>
    tool.steps ? toSteps([own], setup).some((step) => tool.steps!.test(step.tool)) : findTool(own) === tool;
  const commands = isInstalled && !setup.isInProduction(NAME) ? setup.commandsOf(PRODUCTION) : [];
  const command = commands.find((own) => own.args[0] !== 'dev' && loads(own));
  return command && `"${command.script}" runs it in a production install, so you would have to ${MOVE_TO_DEPENDENCIES}`;
}

const describeBlock = (tool: string, setup: Setup): string =>
  `${tool} can't have an adapter: ${setup.blocked.get(tool)}`;

export const SHARED = 'other packages of the workspace import its source';

/** Whether other packages of the workspace import this one's source, and so compile it with their own tools. */
export function isSourceShared(setup: Setup): boolean {
  const { exports, main, module, name } = setup.manifest;
  const declared = [...JSON.stringify([exports, main, module]).matchAll(/"([^"]+)"(?!:)/g)].map((match) => match[1]!);
  const isSource = (entry: string): boolean =>
    /(?<!\.d)\.([cm]?[jt]sx?|vue|svelte)$|\*$/.test(entry) && !setup.isOutput(entry);
  if (!(declared.length > 0 ? declared : setup.configs('index')).some(isSource)) return false;
  const siblings = listSiblings(setup.root);
  return siblings.some((folder) => exports !== undefined || dependsOn(readManifest(folder), String(name)));
}

export function findImporters(setup: Setup): string | undefined {
  const { manifest } = setup;
  const field = ['exports', 'module', 'types', 'typings'].find((key) => manifest[key] !== undefined);
  if (field) return `package.json has "${field}", by which others may import it`;
  if (isSourceShared(setup)) return SHARED;
  const { main } = manifest;
  const isSource =
    isString(main) &&
    !setup.isOutput(main) &&
    [...setup.existing([main]), ...setup.configs(main, `${main}/index`)].length > 0;
  // A package that lists its `files` is published, so its users load `main` as it is, whatever else is built.
  const isBuilt =
    setup.tools.has('Metro') ||
    (manifest.files === undefined && toSteps(setup.build, setup).some(({ kind }) => kind === 'adapter'));
  return isSource && !isBuilt ? `its "main" is a source file that nothing builds` : undefined;
}

/** A step of the build or of `start` that has no adapter, or that we don't know. */
export function findUnadapted(setup: Setup): string | undefined {
  const hasNx = 'nx' in setup.manifest || setup.existing(['project.json', 'nx.json']).length > 0;
  if (hasNx && setup.build.length === 0) return "Nx's targets build it, and we don't know them";
  for (const { kind, tool, command } of toSteps([...setup.build, ...setup.commandsOf(['start'])], setup)) {
    const step = `"${command.scripts[0]}" runs ${tool}`;
    const isUnbuilt = kind === 'output' && setup.build.length === 0 && !setup.tools.has(tool);
    if (kind === 'unknown' || isUnbuilt)
      return `${step}, ${isUnbuilt ? 'on what no "build" script writes' : "which we don't know"}`;
    if (kind === 'plain') return `${step}, with no adapter`;
    if (kind === 'adapter' && setup.blocked.has(tool)) return describeBlock(tool, setup);
  }
  return undefined;
}

/** A script outside the build in which tsc emits. It doesn't decide the set-up, but what it writes may be run. */
export function findEmitter(setup: Setup): string | undefined {
  const step = toSteps(listRuns(setup, TYPESCRIPT.programs), setup).find(({ kind }) => kind === 'plain');
  return step && `"${step.command.script}" runs ${step.tool}, with no adapter`;
}

/** Why there is no host. A dependency alone shows one, though not what config anything would read, so it gets none. */
export function findNoHost(setup: Setup): string | undefined {
  const hosts = TOOLS.filter(
    (tool) => tool.setUp && (setup.tools.has(tool.name) || setup.has(...(tool.packages ?? tool.programs))),
  );
  if (hosts.some(({ name }) => !setup.blocked.has(name))) return undefined;
  return hosts[0] ? describeBlock(hosts[0].name, setup) : 'we found no host';
}
