import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import { reportOf, WildcardError } from '../../core/errors';
import { findStaticLoads } from '../../core/exports/specifiers';
import { Disk, isComponentFile, isDeclarationFile, isScriptFile, readSource, realPath, statKind } from '../../core/fs';
import { plural } from '../../core/messages';
import { isBareFolder, relativeImport } from '../../core/resolve/base/entry';
import { hasPattern, isForeign, splitSpecifier } from '../../core/resolve/glob/specifier';
import { pathsOf } from '../../core/resolve/members/values';
import { findProjectStyle } from '../../project/import-style';
import { type FileChange, saveAll } from '../../project/save';
import { listNamedSources, readScript } from '../../project/sources';
import { formatLocation, listErrors, shown } from '../../project/workspace';
import { hasNoWildcard, prefilter, Service } from '../../service';
import type { Analysis, ResolvedImport, TransformInput } from '../../service';
import { assertDeclarable, assertResolvable, assertVueCanCompile, createOptionsCheck } from '../expand-checks';

/** A wildcard in a stylesheet or a document, which `expand` can't write out. */
const IN_STYLES = /^[ \t]*@(?:use|forward|import)\s+['"]([^'"\n]+)['"]/gm;
const IN_DOCUMENTS = /^[ \t]*(?:import|export)\b[^'"\n;]*['"]([^'"\n]+)['"]/gm;
const OTHER_KINDS = /\.(s[ac]ss|mdx|html)$/;

function listFiles(name: string, disk: Disk): string[] {
  const { files, others } = listNamedSources(name, disk);
  return [...files, ...others.filter((file) => OTHER_KINDS.test(file))];
}

function findOtherWildcards(file: string): string[] {
  if (!OTHER_KINDS.test(file) && !isComponentFile(file)) return [];
  const text = readSource(file) ?? '';
  return [...text.matchAll(/\.(mdx|html)$/.test(file) ? IN_DOCUMENTS : IN_STYLES)]
    .filter(([, specifier]) => !isForeign(specifier!) && hasPattern(splitSpecifier(specifier!).path))
    .map(({ 1: specifier, index }) => {
      const line = text.slice(0, index).split('\n').length;
      return `${shown(file)}:${line}: '${specifier}' is left as it is, since only scripts are expanded. Write it out by hand.`;
    });
}

/** The wildcards whose plain imports would be right on one platform and wrong on another. */
async function varying(
  input: TransformInput,
  { config, imports }: Analysis,
  service: Service,
): Promise<ResolvedImport[]> {
  const platforms = config?.context.settings.platforms ?? config?.context.host.platforms ?? [];
  const built = platforms.filter((platform) => platform !== 'native');
  const analyses = await Promise.all(
    built.map((platform) =>
      service.analyzeAsync({ ...input, hostContext: { ...input.hostContext, platforms, platform } }),
    ),
  );
  return imports.filter((_, at) => {
    const valuesOn = analyses.map(({ imports: { [at]: resolved } }) =>
      resolved?.status === 'expanded' ? resolved.values : undefined,
    );
    // Most projects that have no file for the web don't build for it.
    const hasWeb = valuesOn.some((values) => values?.flatMap(pathsOf).some((file) => file.includes('.web.')));
    const texts = valuesOn
      .filter((_, i) => hasWeb || built[i] !== 'web')
      .map((values) =>
        JSON.stringify(values, (key, value: unknown) => (/^(path|order|below)$/.test(key) ? undefined : value)),
      );
    return new Set(texts).size > 1;
  });
}

function assertDeclared({ imports }: Analysis): void {
  const holdsScripts = (folder: string): boolean =>
    new Disk().peek(folder).some(({ name }) => isScriptFile(name) && !name.includes('.d.'));
  const empty = imports.find(({ wildcard }) => wildcard?.files().length === 0 && wildcard.bases.some(holdsScripts));
  if (!empty) return;
  throw new WildcardError(
    `${formatLocation(empty)}: "${empty.syntax.specifier}" leads to sources, but a declaration file's members are declaration files. Use a relative pattern in the source.`,
  );
}

type Expansion = FileChange & { readonly after: string };

/** What the files of one run share. */
interface ExpandRun {
  readonly service: Service;
  readonly disk: Disk;
  readonly env: string | undefined;
  /** A line for each wildcard that stays. */
  readonly left: string[];
  assertOptionsAreKnown(analysis: Analysis): void;
}

async function expandFile(filename: string, run: ExpandRun): Promise<Expansion | undefined> {
  const { service, disk, env } = run;
  run.left.push(...findOtherWildcards(filename));
  if (OTHER_KINDS.test(filename)) return undefined;
  const source = readScript(filename) ?? '';
  if (hasNoWildcard(prefilter(source), filename, disk)) return undefined;
  const isDeclaration = isDeclarationFile(filename);
  // An import of a bare folder shows nothing of the project's way with extensions.
  const samples = findStaticLoads(source).filter(
    (specifier) => !isBareFolder(relativeImport(specifier, filename), disk),
  );
  const hostContext = {
    env,
    ...(isDeclaration ? { host: 'declarations' } : findProjectStyle(filename, samples, disk)),
  };
  const input: TransformInput = {
    source,
    filename,
    hostContext,
    disk,
    isWholeFile: true,
    isForReader: true,
    types: 'written',
  };
  const { found, write } = await service.transformAsync(input);
  if (found.imports.length === 0) return undefined;
  const errors = listErrors(found);
  if (errors.length > 0) throw new WildcardError(errors.join('\n\n'));
  if (!isUtf8(fs.readFileSync(filename)))
    throw new WildcardError(`${filename} isn't valid UTF-8, so its other bytes would change. Save it as UTF-8.`);
  run.assertOptionsAreKnown(found);
  assertVueCanCompile(found);
  if (!isDeclaration) assertDeclarable(found, disk);
  if (isDeclaration) assertDeclared(found);
  else assertResolvable(found, disk);
  const left = await varying(input, found, service);
  for (const resolved of left)
    run.left.push(
      `${formatLocation(resolved)}: '${resolved.syntax.specifier}' is left as it is, since its members differ by platform.`,
    );
  const after = write(left)?.code ?? source;
  return after === source ? undefined : { before: source, after };
}

/** Shows a count on a terminal, once the work has turned out to be long. */
function progress(total: number): (done: number) => void {
  let due = Date.now() + 500;
  let isShown = false;
  return (done) => {
    if (!process.stderr.isTTY || (done < total ? Date.now() < due : !isShown)) return;
    process.stderr.write(`\r\u001b[K${done < total ? `${done} of ${total} files\r` : ''}`);
    [due, isShown] = [Date.now() + 100, true];
  };
}

export async function expandFiles(names: readonly string[], isSaved: boolean, env?: string): Promise<number> {
  const service = new Service();
  service.invalidate();
  const disk = new Disk(service.cache);
  // As in a build, a source that is a link is read from its real place.
  const files = [...new Set(names.flatMap((name) => listFiles(name, disk)).map(realPath))];
  const run: ExpandRun = { service, disk, env, left: [], assertOptionsAreKnown: createOptionsCheck() };
  const changes = new Map<string, Expansion>();
  const errors = new Set<string>();
  const report = progress(files.length);
  for (const [at, file] of files.entries()) {
    const change = await expandFile(file, run).catch((error: unknown) => void errors.add(reportOf(error)));
    if (change) changes.set(file, change);
    report(at + 1);
  }

  for (const error of errors) console.error(`${error}\n`);
  const isOneFile = names.length === 1 && statKind(names[0]!) === 'file';
  if (isSaved && errors.size > 0) console.error('No file was written.');
  else if (isSaved) {
    saveAll(changes);
    console.log(
      [...changes.keys()].map((file) => `Wrote ${shown(file)}\n`).join('') + `${plural(changes.size, 'file')} changed.`,
    );
  } else if (isOneFile && errors.size === 0)
    process.stdout.write(changes.get(files[0]!)?.after ?? fs.readFileSync(files[0]!));
  else
    for (const [file, { after: code }] of changes)
      process.stdout.write(`// ${shown(file)}\n${code}${code.endsWith('\n') ? '' : '\n'}\n`);
  for (const line of run.left) console.error(line);
  return errors.size > 0 ? 1 : 0;
}
