import { OUTPUT } from '../../generated';
import { expectVersion, readVersion } from '../../config/installed';
import { declarations, type WildcardUse } from '../../dts';
import { writeOutput } from '../../dts/output';
import { inspectTsconfig } from '../../dts/tsconfig';
import { envAdvice } from '../env';
import { formatLocation, shown, Workspace } from '../workspace';

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export interface Outcome {
  readonly wildcards: number;
  readonly changed: readonly string[];
  /** What the user should know, and whether any of it left a wildcard with no types. */
  readonly remarks: readonly string[];
  readonly failed: boolean;
}

export function updateTypes({ root, sources }: Workspace, dry: boolean): Outcome {
  const uses = [...sources.values()].flatMap(({ analysis: { imports, config } }): WildcardUse[] =>
    config ? imports.map((resolved) => ({ resolved, context: config.context })) : [],
  );
  // If the config fails for every importer, the declarations that are there are the best to be had.
  if (uses.length === 0 && [...sources.values()].some((source) => source.failure !== undefined))
    return { wildcards: 0, changed: [], remarks: [], failed: true };
  const tsconfig = inspectTsconfig(
    root,
    uses.length > 0 ? uses.map((use) => use.context.importer) : [...sources.keys()],
  );
  const texts = new Map([...sources].map(([file, { text }]) => [file, text]));
  const { files, remarks } = declarations({ root, uses, sources: texts, tsconfig });
  const { written, removed } = writeOutput(root, files, dry);
  const lines = remarks.map(
    ({ use: { resolved }, message }) => `${formatLocation(resolved)}: '${resolved.syntax.specifier}': ${message}`,
  );
  return {
    wildcards: uses.length,
    changed: [...written, ...removed],
    remarks: [...lines, ...(tsconfig.advice ? [tsconfig.advice] : [])],
    failed: remarks.some((remark) => remark.fatal),
  };
}

export async function types(root: string, check: boolean, env?: string): Promise<number> {
  expectVersion('TypeScript', readVersion('typescript', root), '5.4');
  const workspace = new Workspace(root, env);
  await workspace.update();
  const sample = [...workspace.sources.values()].find(({ analysis }) => analysis.imports.length > 0);
  const advice = sample && (await envAdvice(sample.analysis));
  if (advice) console.log(advice);
  const errors = workspace.errors();
  for (const error of errors) console.error(`${error}\n`);

  const { wildcards, changed, remarks, failed } = updateTypes(workspace, check);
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
