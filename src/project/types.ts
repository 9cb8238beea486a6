// Updates the types of a project's folders from its workspace.
import path from 'node:path';
import { findSpecifiers } from '../core/exports/specifiers';
import { Disk, isDeclarationFile } from '../core/fs';
import { declarations } from './dts';
import { writeOutput } from './dts/output';
import type { Loads, WildcardUse } from './dts/placement';
import { hasTypesSetUp, inspectTypeScript, isConfigName, type Tsconfig } from './dts/tsconfig';
import { ImportGraph } from './import-graph';
import { formatLocation, isBroken, type Workspace, type WorkspaceFile } from './workspace';

export interface Outcome {
  readonly wildcards: number;
  readonly changed: readonly string[];
  /** What the user should know, and whether any of it left a wildcard with no types. */
  readonly remarks: readonly string[];
  readonly failed: boolean;
  /** Under some config, tsc would fail on a wildcard. The remarks say why. */
  readonly failsTsc: boolean;
  /** The importers that keep their last types, since their wildcards can't be made out. */
  readonly broken: ReadonlySet<string>;
}

/** At a workspace's root, the folders whose types are kept: its own and its packages', where they are set up. */
export function listTypedFolders(root: string, { others }: { readonly others: Iterable<string> }): string[] {
  const foldersWith = (isNamed: (name: string) => boolean): string[] =>
    [...others].filter((file) => isNamed(path.basename(file))).map((file) => path.dirname(file));
  const [configured, packages] = [foldersWith(isConfigName), foldersWith((name) => name === 'package.json')];
  return [...new Set([root, ...configured, ...packages])].filter((folder) => hasTypesSetUp(folder, configured));
}

/**
 * All that the types take from a source's text. An edit inside a function leaves it the same, and a new import or a
 * renamed export doesn't.
 */
export function summarizeForTypes(file: string, { text, analysis }: WorkspaceFile): string {
  if (isDeclarationFile(file)) return text;
  const wildcards = analysis.imports.map(({ status, syntax }) => [
    status,
    syntax.node.type,
    syntax.bindings.map(({ selection }) => selection),
  ]);
  const specifiers = findSpecifiers(text).map(({ specifier }) => specifier);
  const exported = text.match(/\bexports?\b\s*(?:\{[^{}]*|[\w$ *]*)/g);
  return JSON.stringify([analysis.digest, analysis.syntaxError !== undefined, wildcards, specifiers, exported]);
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
  const typeScript = inspectTypeScript(root, importers, [...sources.keys()], new Disk(workspace.service.cache));
  const loads = createLoads(root, sources);
  const isNeeded = ({ context: { importer } }: WildcardUse): boolean =>
    !typeScript.isTypedElsewhere(importer) || typeScript.configs.some((config) => loads(config, importer));
  const broken = new Set<string>();
  const { files, isKept, remarks, advice, failsTsc } = declarations({
    root,
    cache: workspace.service.cache,
    uses: uses.filter(isNeeded),
    sources: new Map([...sources].map(([file, { text }]) => [file, text])),
    typeScript,
    loads,
    isBroken(file) {
      if (isBroken(file, sources.get(file))) broken.add(file);
      return broken.has(file);
    },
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
    failsTsc,
    broken,
  };
}
