import path from 'node:path';
import { Disk, statKind } from '../../core/fs';
import { groupBy } from '../../core/guards';
import { babelCore } from '../../core/lazy';
import { formatList, plural } from '../../core/messages';
import { type Adoption, type AdoptionPlan, planAdoption } from '../../project/adopt';
import { printComments } from '../../project/adopt/comments';
import { printable } from '../../project/commands';
import { Git } from '../../project/git';
import { readManifest, spellCommand } from '../../project/packages';
import { saveAll } from '../../project/save';
import { listNamedSources, listSources } from '../../project/sources';
import { countLeftOut, findWhyOnlyChecked } from '../../project/sync';
import { shown } from '../../project/workspace';
import { Service } from '../../service';
import { type Consent, confirm } from '../consent';

const indent = (text: string): string => text.replace(/^(?=.)/gm, '  ');
const show = (file: string): string => printable(shown(file));

/** With no `paths`, it looks at the whole project. */
export function findLists(root: string, paths: readonly string[], env?: string): Promise<AdoptionPlan> {
  const disk = new Disk(new Service().cache);
  const git = new Git(root, disk);
  const sources = listSources(root, disk, git).files;
  // A file that is named by itself comes last, so that a folder around it doesn't take its place.
  const starts = paths.map((name) => path.resolve(name)).sort((a, b) => a.length - b.length);
  const named = starts.flatMap((start) => listNamedSources(start, disk).files.map((file) => [file, start] as const));
  const asked = new Map(paths.length > 0 ? named : sources.map((file) => [file, root] as const));
  return planAdoption({ root, sources, asked }, { disk, git, env });
}

export const countLists = (adoptions: readonly Adoption[]): string =>
  `${plural(adoptions.flatMap(({ lists }) => lists).length, 'list')} in ${plural(adoptions.length, 'file')}`;

function describeOutlook({ list }: Adoption['lists'][number]): string {
  const why = findWhyOnlyChecked(list);
  if (why !== undefined) return `sync will only check it, as ${why}.`;
  return countLeftOut(list) > 0 ? 'sync will ask before it adds a file.' : 'sync will write new entries.';
}

function describeAdoption({ file, lists }: Adoption): string {
  const lines = lists.flatMap((found) => [...printComments(found), indent(describeOutlook(found))]);
  return [show(file), ...lines.map(indent)].join('\n');
}

function describePlan({ adoptions, generated, passedOver, warnings, forgotten }: AdoptionPlan): string[] {
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length === 0 ? [] : [`${title}\n${indent(lines.join('\n'))}`];
  // One broken config may fail many files, so each cause is given once.
  const causes = [...groupBy(passedOver, ([, why]) => why)].map(
    ([why, files]) => `${formatList(files.map(([file]) => show(file)))}: ${why}`,
  );
  return [
    ...adoptions.map(describeAdoption),
    ...section('These are excluded, but look like no helpers. Were any forgotten?', forgotten.map(show)),
    ...section('These look generated, and are passed over. To adopt one, name it:', generated.map(show)),
    ...section('These are passed over:', causes),
    ...section('sync will warn:', warnings),
  ];
}

export async function adopt(root: string, paths: readonly string[], consent: Consent, env?: string): Promise<number> {
  babelCore();
  const plan = await findLists(root, paths, env);
  const { adoptions } = plan;
  for (const paragraph of describePlan(plan)) console.log(`${paragraph}\n`);
  if (adoptions.length === 0) {
    const isOneFile = paths.some((name) => statKind(name) === 'file') && plan.passedOver.size === 0;
    const byHand = isOneFile ? ` For one that has no comment yet, write it by hand, as in // @wildcard './*'.` : '';
    console.log(`Found no list to adopt.${byHand}`);
    return 0;
  }
  console.log(`Found ${countLists(adoptions)}.`);
  if (!(await confirm(consent))) return 0;
  saveAll(new Map(adoptions.map((adoption) => [adoption.file, adoption])));
  const ours = spellCommand(root);
  console.log(`Added comments to ${plural(adoptions.length, 'file')}. When files come or go, run "${ours} sync".`);
  if (!JSON.stringify(readManifest(root)).includes('sync --check'))
    console.log(`No script here runs "sync --check" yet. To put it before your lint or tests, run "${ours} init".`);
  return 0;
}
