// Lists the wildcards of many files, and each import that meant something else to versions 5 to 7.
import { reportOf } from '../../core/errors';
import { Disk, realPath } from '../../core/fs';
import { plural } from '../../core/messages';
import { hasComment, syncLists } from '../../project/lists';
import { listNamedSources } from '../../project/sources';
import { shown, Workspace } from '../../project/workspace';
import { envAdvice } from '../env';
import { explainWildcards, type Explanation, formatHeading, withBuildErrors } from './file';
import { type Difference, findDifferences } from './old-versions';

interface FileReport {
  readonly file: string;
  readonly wildcards: readonly Explanation[];
  readonly differences: readonly Difference[];
}

const formatDifference = ({ versions, message }: Difference): string =>
  `\n  Differs from ${versions === '7' ? 'version' : 'versions'} ${versions}: ${message}`;

function formatReport({ file, wildcards, differences }: FileReport): string[] {
  const isFor = (wildcard: Explanation, { line, specifier }: Difference): boolean =>
    wildcard.line === line && wildcard.specifier === specifier;
  const ofWildcards = wildcards.map((wildcard) => {
    const { line, members, lookedIn, error } = wildcard;
    const count = plural(new Set(members.map((member) => member.file)).size, 'file');
    const summary = error === undefined ? `${count} in ${lookedIn.join(', ') || 'no folder'}` : 'in error';
    const notes = differences.filter((other) => isFor(wildcard, other)).map(formatDifference);
    return { line, text: `${formatHeading(wildcard, file)}  ${summary}${notes.join('')}` };
  });
  const ofOrdinaries = differences
    .filter(({ write }) => write !== undefined)
    .map((other) => ({
      line: other.line,
      text: `${file}:${other.line}  ${other.specifier}${formatDifference(other)}`,
    }));
  return [...ofWildcards, ...ofOrdinaries].sort((a, b) => a.line - b.line).map(({ text }) => text);
}

function summarize(reports: readonly FileReport[]): string {
  const wildcards = reports.flatMap((report) => report.wildcards).length;
  const differences = reports.flatMap((report) => report.differences).length;
  return [
    `${plural(wildcards, 'wildcard')}, and ${plural(differences, 'import')} marked as different from versions 5 to 7.`,
    ...(wildcards > 0 ? [`Name one file to see each of its members, and what was passed over.`] : []),
  ].join('\n');
}

export async function explainProject(
  root: string,
  names: readonly string[],
  json: boolean,
  env?: string,
): Promise<number> {
  const disk = new Disk();
  const files = [...new Set(names.flatMap((name) => listNamedSources(name, disk).files))];
  const workspace = new Workspace(root, env);
  await workspace.update(files);
  for (const [file, source] of workspace.sources)
    workspace.sources.set(file, { ...source, analysis: withBuildErrors(source.analysis) });
  const commented = files.filter((file) => hasComment(file) && !workspace.sources.get(file)?.analysis.syntaxError);
  const results = await syncLists(root, commented, { writes: false, env });
  const errors = [
    ...workspace.errors(),
    ...results.flatMap(({ file, error }) => (error === undefined ? [] : `${shown(file)}: ${error}`)),
  ];

  const resultsByFile = new Map(results.map((result) => [result.file, result]));
  const reports: FileReport[] = [];
  for (const [file, source] of workspace.sources) {
    const wildcards = explainWildcards(file, source.analysis, resultsByFile.get(realPath(file)));
    const differences = await findDifferences(file, source, disk, env).catch((error: unknown) => {
      errors.push(`Can't tell what ${shown(file)} imports: ${reportOf(error)}`);
      return [];
    });
    if (wildcards.length + differences.length > 0) reports.push({ file: shown(file), wildcards, differences });
  }
  const note = await envAdvice(workspace.sources.values());

  const paragraphs = [reports.flatMap(formatReport).join('\n'), summarize(reports), note];
  console.log(
    json ? JSON.stringify({ files: reports, note, errors }, null, 2) : paragraphs.filter(Boolean).join('\n\n'),
  );
  for (const message of errors) console.error(`\n${message}`);
  return errors.length > 0 ? 1 : 0;
}
