import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { Disk, statKind } from '../../fs';
import { reportOf, WildcardError } from '../../errors';
import { transformAsync, type TransformInput } from '../../transform';
import { pathsOf } from '../../resolve/members/values';
import { type ResolvedImport, type Analysis, analyzeAsync } from '../../transform/analyze';
import { isScriptFile } from '../../fs/paths';
import { readScript } from '../pass';
import { saveAll } from '../save';
import { listSources } from '../sources';
import { plural } from './types';
import { listErrors, formatLocation, shown } from '../workspace';

function listFiles(name: string, disk: Disk): string[] {
  const target = path.resolve(name);
  const kind = statKind(target);
  if (kind === 'file') return [target];
  if (kind !== 'folder') throw new WildcardError(`There is no file or folder at ${target}.`);
  const { files } = listSources(target, disk);
  return files.length > 0 ? files : listSources(target, disk, false).files;
}

/** The wildcards whose plain imports would be right on one platform and wrong on another. */
async function varying(input: TransformInput, { config, imports }: Analysis): Promise<ResolvedImport[]> {
  const platforms = config?.context.settings.platforms ?? config?.context.host.platforms ?? [];
  const built = platforms.filter((platform) => platform !== 'native');
  const analyses = await Promise.all(
    built.map((platform) => analyzeAsync({ ...input, hostContext: { ...input.hostContext, platforms, platform } })),
  );
  return imports.filter((_, at) => {
    const valuesOn = analyses.map(({ imports: { [at]: it } }) => (it?.status === 'expanded' ? it.values : undefined));
    // Most projects that have no file for the web don't build for it.
    const hasWeb = valuesOn.some((values) => values?.flatMap(pathsOf).some((file) => file.includes('.web.')));
    const texts = valuesOn
      .filter((_, i) => hasWeb || built[i] !== 'web')
      .map((values) =>
        JSON.stringify(values, (key, it: unknown) => (/^(path|order|below)$/.test(key) ? undefined : it)),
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

async function expandFile(filename: string, disk: Disk, env: string | undefined): Promise<string | undefined> {
  const source = readScript(filename) ?? '';
  const isDeclaration = /\.d\.[cm]?ts$/.test(filename);
  const hostContext = { host: isDeclaration ? 'declarations' : 'source', env };
  const input: TransformInput = {
    source,
    filename,
    hostContext,
    disk,
    tracksChanges: true,
    isWholeFile: true,
    isForReader: true,
    types: 'written',
  };
  const { found, write } = await transformAsync(input);
  if (found.imports.length === 0) return undefined;
  const errors = listErrors(found);
  if (errors.length > 0) throw new WildcardError(errors.join('\n\n'));
  if (!isUtf8(fs.readFileSync(filename)))
    throw new WildcardError(`${filename} isn't valid UTF-8, so its other bytes would change. Save it as UTF-8.`);
  if (isDeclaration) assertDeclared(found);
  const left = await varying(input, found);
  for (const it of left)
    console.error(
      `${formatLocation(it)}: '${it.syntax.specifier}' is left as it is, since its members differ by platform.`,
    );
  const code = write(left)?.code;
  return code === source ? undefined : code;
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
  const disk = new Disk();
  const files = [...new Set(names.flatMap((name) => listFiles(name, disk)))];
  const changes = new Map<string, string>();
  const errors = new Set<string>();
  const report = progress(files.length);
  for (const [at, file] of files.entries()) {
    const code = await expandFile(file, disk, env).catch((error: unknown) => void errors.add(reportOf(error)));
    if (code !== undefined) changes.set(file, code);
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
  } else if (isOneFile && errors.size === 0) process.stdout.write(changes.get(files[0]!) ?? fs.readFileSync(files[0]!));
  else
    for (const [file, code] of changes)
      process.stdout.write(`// ${shown(file)}\n${code}${code.endsWith('\n') ? '' : '\n'}\n`);
  return errors.size > 0 ? 1 : 0;
}
