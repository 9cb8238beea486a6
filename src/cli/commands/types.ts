import path from 'node:path';
import { OUTPUT } from '../../generated';
import { expectVersion, readVersion } from '../../config/installed';
import { declarations, type WildcardUse } from '../../dts';
import { writeOutput } from '../../dts/output';
import type { Loads } from '../../dts/placement';
import { findTypeScript, hasTypesSetUp, inspectTypeScript, type Tsconfig } from '../../dts/tsconfig';
import { envAdvice } from '../env';
import { ImportGraph } from '../import-graph';
import type { SourceList } from '../sources';
import { formatLocation, isBroken, shown, Workspace, type WorkspaceFile } from '../workspace';

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export interface Outcome {
  readonly wildcards: number;
  readonly changed: readonly string[];
  /** What the user should know, and whether any of it left a wildcard with no types. */
  readonly remarks: readonly string[];
  readonly failed: boolean;
}

/** At a workspace's root, the folders whose types are kept: its own and its packages', where they are set up. */
export function listTypedFolders(root: string, { others }: SourceList): string[] {
  const configs = others.filter((file) => /^[jt]sconfig\.json$/.test(path.basename(file)));
  return [...new Set([root, ...configs.map((file) => path.dirname(file))])].filter(hasTypesSetUp);
}

function createLoads(root: string, sources: ReadonlyMap<string, WorkspaceFile>): Loads {
  const graph = new ImportGraph(root, sources);
  const programs = new Map<Tsconfig, ReadonlySet<string>>();
  return (config, file) => {
    if (config.includes(file)) return true;
    if (!programs.has(config)) programs.set(config, graph.reachedFrom([...sources.keys()].filter(config.includes)));
    return programs.get(config)!.has(file);
  };
}

/** Updates the types of a folder. The workspace may hold other folders' sources too. */
export function updateTypes(root: string, workspace: Workspace, dry: boolean): Outcome {
  const prefix = path.join(root, path.sep);
  const sources = new Map([...workspace.sources].filter(([file]) => file.startsWith(prefix)));
  const uses = [...sources.values()].flatMap(({ analysis: { imports, config, syntaxError } }): WildcardUse[] =>
    config
      ? imports.map((resolved) => ({ resolved, context: config.context, isGuess: syntaxError !== undefined }))
      : [],
  );
  const importers = uses.map((use) => use.context.importer);
  const { files, isKept, remarks, advice } = declarations({
    root,
    uses,
    sources: new Map([...sources].map(([file, { text }]) => [file, text])),
    typeScript: inspectTypeScript(root, importers, [...sources.keys()]),
    loads: createLoads(root, sources),
    isBroken: (file) => isBroken(file, sources.get(file)),
  });
  const { written, removed } = writeOutput(root, files, { dry, isKept });
  const lines = remarks.map(
    ({ use: { resolved }, message }) => `${formatLocation(resolved)}: '${resolved.syntax.specifier}': ${message}`,
  );
  return {
    wildcards: uses.length,
    changed: [...written, ...removed],
    remarks: [...lines, ...advice],
    failed: remarks.some((remark) => remark.fatal),
  };
}

export async function types(root: string, check: boolean, env?: string): Promise<number> {
  expectVersion('TypeScript', readVersion(findTypeScript(root), root), '5.4');
  const workspace = new Workspace(root, env);
  await workspace.update();
  const sample = [...workspace.sources.values()].find(({ analysis }) => analysis.imports.length > 0);
  const advice = sample && (await envAdvice(sample.analysis));
  if (advice) console.log(advice);
  const errors = workspace.errors();
  for (const error of errors) console.error(`${error}\n`);

  const { wildcards, changed, remarks, failed } = updateTypes(root, workspace, check);
  for (const remark of remarks) console.log(remark);
  const isStale = check && changed.length > 0;
  if (isStale)
    console.error(`The types are stale. Run "babel-wildcard types" to update:\n  ${changed.map(shown).join('\n  ')}`);
  else
    console.log(
      `${plural(wildcards, 'wildcard')}: ${changed.length > 0 ? `updated ${plural(changed.length, 'file')} in` : 'no change to'} ${OUTPUT}/`,
    );
  return errors.length > 0 || failed || isStale ? 1 : 0;
}
