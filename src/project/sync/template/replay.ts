// Chooses a list's template by replay: the one that would have written the most of its entries.
import { groupBy, rankBy } from '../../../core/guards';
import { derived } from '../../../core/lazy';
import { settingsOf } from '../read/file';
import type { DeletedFile } from '../read/dead';
import { type Entry, listVariables, type Part, pathsOf } from '../read/entries';
import { isDeleted, type List } from '../read/list';
import { isReadable, type Member } from '../read/members';
import { isInExportsArray } from '../read/places';
import { assumeInfo, readInfo, type MemberInfo } from './naming';
import { inferPart, type PartTemplate, type Sample } from './part';
import { type Pieces, readPieces } from './pieces';
import { outlineOf, slotsOf } from './print';

const MOST_CANDIDATES = 5;
const LEAST_FOR_CODE = 3;

export interface Replay {
  readonly samples: readonly Sample[];
  /** The template's parts, in order. */
  readonly parts: readonly PartTemplate[];
  readonly fitting: ReadonlySet<Sample>;
  /** Why the template can't be used, if it can't. */
  readonly why?: string;
}

/** Imports, exports and other statements are three places, though they share a block. */
export const placeOf = ({ sequence: { node }, role }: Part): string => `${node.start} ${node.end} ${role}`;

export const infoOf = (member: Member, { lookup }: List): MemberInfo =>
  isReadable(member) ? readInfo(member.module.below, member.file, lookup) : assumeInfo(member.module.below);

/** A file that is gone is taken to have had the exports that its entry names, and no others. */
function assumeDeleted(entry: Entry<DeletedFile>): MemberInfo {
  const names = pathsOf(entry).flatMap((path) => path.names.map(({ name }) => name));
  const assumed = assumeInfo(
    entry.owner.below,
    names.filter((name) => name !== 'default'),
    listVariables(entry)[0],
  );
  const isWhole = pathsOf(entry).some((path) => path.names.length === 0);
  return { ...assumed, findExport: (name) => (isWhole || names.includes(name) ? 'unknown' : undefined) };
}

export function readSample(entry: Entry<Member | DeletedFile>, list: List, isWanted: (part: Part) => boolean): Sample {
  const parts = new Map<string, { part: Part; pieces: Pieces }>();
  for (const part of entry.parts.filter(isWanted)) {
    const pieces = readPieces(part, entry, list.listFile);
    let id = `${placeOf(part)} ${outlineOf(pieces)}`;
    while (parts.has(id)) id += '+';
    parts.set(id, { part, pieces });
  }
  const info = isDeleted(entry.owner) ? assumeDeleted(entry as Entry<DeletedFile>) : infoOf(entry.owner, list);
  return { entry, info, variables: listVariables(entry), parts };
}

export const isCode = ({ examples }: PartTemplate): boolean => examples[0]!.part.role === 'code';

/** Whether the examples of a part differ in nothing but their names. One string or key in ten may be irregular. */
function differsOnlyInNames({ examples, variants }: PartTemplate): boolean {
  const { pieces, rules } = variants[0]!;
  return slotsOf(pieces).every((slot, at) => {
    const own = rules.get(slot)!;
    const isFixed = own[0]?.kind === 'fixed';
    const isData = /^(string|raw|key|property)$/.test(slot.kind) && !slot.takes;
    if (!isFixed && !isData && !slot.isRead) return true;
    const others = examples.filter(({ pieces: theirs, sample }) => {
      const slots = slotsOf(theirs);
      const context = { ...sample, previous: slots[at - 1]?.value };
      return !own.some((rule) => rule.apply(context) === slots[at]!.value);
    });
    return others.length <= (isFixed ? 0 : examples.length / 10);
  });
}

/** Code that runs is held to more than re-exports are, since a wrong guess there fails only at run time. */
function findObjectionToCode({ samples, parts }: Replay, { listFile }: List): string | undefined {
  const own = parts.filter(isCode);
  const ids = new Set(own.map(({ id }) => id));
  const codeOf = ({ entry }: Sample): Part[] => entry.parts.filter(({ role }) => role === 'code');
  const running = samples.filter((sample) => codeOf(sample).length > 0 || sample.entry.otherUses.length > 0);
  if (running.length < LEAST_FOR_CODE)
    return `code that runs needs three entries to copy, and it has ${running.length}`;
  const elsewhere = samples.flatMap((sample) => {
    const common = new Set([...sample.parts.values()].map(({ part }) => part));
    const rare = codeOf(sample).filter((part) => !common.has(part) && !isInExportsArray(part, listFile));
    return [...new Set(rare.map(placeOf))];
  });
  const isSpread = rankBy(elsewhere, (place) => place).some(({ length }) => length > 1 && length * 10 > samples.length);
  if (isSpread) return 'its entries are spread over several places';
  const hasAll = (sample: Sample): boolean => own.every(({ id }) => sample.parts.has(id));
  // One entry in ten may have an item more, such as an alias.
  const hasMore = (sample: Sample): boolean =>
    [...sample.parts].some(([id, { part }]) => part.role === 'code' && !ids.has(id));
  const areAlike = running.every(hasAll) && running.filter(hasMore).length * 10 <= running.length;
  return areAlike && own.every(differsOnlyInNames) ? undefined : 'its entries differ in more than their names';
}

function findObjection(replay: Replay, list: List): string | undefined {
  const { samples, parts, fitting } = replay;
  if (samples.length === 0) return 'it has no entry to copy';
  const examples = parts.map((template) => template.examples[0]!);
  const isDeclared = examples.some(({ part }) => part.binds.length > 0 && part.node.type !== 'ExportNamedDeclaration');
  const isUsed = examples.some(({ pieces }) => slotsOf(pieces).some(({ uses }) => uses !== undefined));
  const areUsedOtherwise = samples.length > 1 && samples.every(({ entry }) => entry.otherUses.length > 0);
  if (parts.length === 0 || (isDeclared && !isUsed) || areUsedOtherwise)
    return "its members aren't all used in one array, object or run of statements";
  const objection = parts.some(isCode) ? findObjectionToCode(replay, list) : undefined;
  if (objection !== undefined || fitting.size * 2 > samples.length) return objection;
  return `no one way of writing gives more than half of its ${samples.length} entries`;
}

export const replayOf = derived((list: List): Replay => {
  const entries = [...list.listed, ...list.dead];
  const places = groupBy(
    entries.flatMap(({ parts }) => [...new Set(parts.map(placeOf))]),
    (place) => place,
  );
  function isCommon(part: Part): boolean {
    const share = places.get(placeOf(part))!.length / entries.length;
    return isInExportsArray(part, list.listFile) ? share === 1 : share > 1 / 2;
  }
  const samples = entries.map((entry) => readSample(entry, list, isCommon));

  const templates = new Map<string, PartTemplate>();
  const { case: style } = settingsOf(list.comment, list.listFile);
  const templateOf = (id: string): PartTemplate => {
    if (!templates.has(id)) templates.set(id, inferPart(id, samples, list.listFile.script.isTypeScript, style));
    return templates.get(id)!;
  };
  const candidates = rankBy(samples, ({ parts }) => [...parts.keys()].join('\n'))
    .slice(0, MOST_CANDIDATES)
    .map(([{ parts: model }]): Replay => {
      const parts = [...model.keys()].map(templateOf);
      const fits = (sample: Sample): boolean =>
        parts.every(({ fitting }) => fitting.has(sample)) && [...sample.parts.keys()].every((id) => model.has(id));
      return { samples, parts, fitting: new Set(samples.filter(fits)) };
    });
  const none: Replay = { samples, parts: [], fitting: new Set() };
  const [best = none] = candidates.sort((a, b) => b.fitting.size - a.fitting.size);
  return { ...best, why: findObjection(best, list) };
});

/** A listed member's entry that the template would have written. */
export function findModel(list: List): Entry<Member> | undefined {
  const entries = new Set([...replayOf(list).fitting].map(({ entry }) => entry));
  return list.listed.find((entry) => entries.has(entry));
}
