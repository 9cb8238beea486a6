// The template that a list's entries show: it writes a new member as the replay found that the others are written.
import { isString } from '../../../core/guards';
import { derived } from '../../../core/lazy';
import { hasOnlyTypes } from '../../../core/parse/statements';
import type { DeletedFile } from '../read/dead';
import type { Entry } from '../read/entries';
import { type ListFile, settingsOf } from '../read/file';
import type { List } from '../read/list';
import { hasNamedExports, isPending, isReadable, type Member } from '../read/members';
import { isInExportsArray } from '../read/places';
import type { Addition, NewEntry, Template } from '.';
import { createPrinter } from './layout';
import { assumeInfo, type MemberInfo } from './naming';
import { type Filling, fillPart, type PartTemplate, type Sample } from './part';
import type { Pieces, Slot } from './pieces';
import { compact, slotsOf } from './print';
import { infoOf, isCode, readSample, type Replay } from './replay';
import { labelOf, listRuns, type Run } from './runs';
import { spellerOf } from './specifier';

type Fillings = ReadonlyMap<PartTemplate, Filling>;

const indexSamples = derived(({ samples }: Replay) => new Map(samples.map((sample) => [sample.entry, sample])));

const bare = (code: string): string => compact(code).replace(/,$/, '');
/** The text of each comment, up to any further comment in it. */
const listCommented = derived(
  ({ script }: ListFile) => new Set(script.ast.comments?.map(({ value }) => bare(value.split(/\s\/\//, 1)[0]!))),
);

/** Why an entry's names can't be trusted: it reads what it doesn't provide, such as `BlogIcon`, or has to guess at a key. */
function findGuess(fillings: Fillings): string | undefined {
  const all = [...fillings.values()];
  const given = all.flatMap(({ pieces = [] }) => slotsOf(pieces)).filter(({ isRead }) => !isRead);
  const isVariable = ({ kind }: Slot): boolean => kind === 'variable';
  const isText = ({ kind }: Slot): boolean => kind === 'string' || kind === 'raw';
  const isProvided = (read: Slot): boolean =>
    given.some((slot) => slot.value === read.value && isVariable(slot) === isVariable(read) && !isText(slot));
  const unknown = all.flatMap(({ reads }) => reads).find((read) => !isProvided(read));
  if (unknown) return `its entry would use "${unknown.value}", which the entry itself doesn't provide`;
  const guesses = all.flatMap((filling) => filling.guesses);
  const key = guesses.find(({ takes }) => !takes);
  if (key)
    return `the other keys don't show whether its key is "${key.value}". End the pattern with ?case=none to keep a file's name, or with ?case=camel`;
  const [taken] = [...fillings.keys()].some(isCode) ? guesses : [];
  return taken && `its export "${taken.value}" isn't named after it, as the others' are`;
}

export class InferredTemplate implements Template {
  private readonly runs: readonly { readonly run: Run; readonly parts: readonly PartTemplate[] }[];
  private readonly printers: ReadonlyMap<PartTemplate, (pieces: Pieces) => string>;
  private readonly listItems = derived(({ sequence }: Run) => {
    return new Set(sequence.items.map(({ start, end }) => compact(this.list.listFile.text.slice(start!, end!))));
  });

  constructor(
    private readonly list: List,
    private readonly replay: Replay,
  ) {
    this.runs = listRuns(replay, list);
    this.printers = new Map(replay.parts.map((part) => [part, createPrinter(part, list.listFile)]));
  }

  fits(entry: Entry<DeletedFile>): boolean {
    const sample = indexSamples(this.replay).get(entry)!;
    const common = new Set([...sample.parts.values()].map(({ part }) => part));
    const rare = entry.parts.filter((part) => !common.has(part) && !isInExportsArray(part, this.list.listFile));
    const isUsedElsewhere = entry.otherUses.length > 0 || rare.some(({ role }) => role === 'code');
    return this.replay.fitting.has(sample) && !isUsedElsewhere;
  }

  write(member: Member): NewEntry | string {
    const { lookup, listFile, entries } = this.list;
    const { file, module } = member;
    const isRead = isReadable(member) && !isPending(member, listFile);
    const failure = isRead && lookup.summary(file).failure;
    if (failure) return `it doesn't parse: ${failure}`;
    if (member.name === 'index') return "it is the index of the folder, and so isn't like the others";
    const entry = entries.get(member);
    const begun = entry && this.readBegun(entry);
    if (isString(begun)) return begun;
    const fillings = this.fill(isRead ? infoOf(member, this.list) : assumeInfo(module.below), begun);
    if (isString(fillings)) return fillings;
    const guess = findGuess(fillings);
    if (guess !== undefined) return guess;
    const areStars = [...fillings.keys()].every(
      ({ examples }) => examples[0]!.part.node.type === 'ExportAllDeclaration',
    );
    if (isRead && areStars && !hasNamedExports(file, lookup)) return 'it has no named export for "export *" to pass on';

    const additions = this.print(fillings, spellerOf(this.list)(member), module.order);
    const isCommented = (text: string): boolean => listCommented(listFile).has(bare(text));
    if (begun && additions.some(({ texts }) => texts.some(isCommented)))
      return 'its use is commented out, but not its import';
    return { additions, size: fillings.size + (entry ? entry.parts.length + entry.otherUses.length : 0) };
  }

  /** The entry that a file of this name would get, if it had the exports that the template asks for. */
  show(below: string, specifier: string): string[] {
    const isByName = this.replay.parts.some(({ variants }) => variants[0]!.rest);
    const fillings = this.fill(assumeInfo(below, [isByName ? 'everyExport' : 'itsExport'], 'itsDefaultName'));
    return isString(fillings) ? [] : this.print(fillings, specifier, 0).flatMap(({ texts }) => texts);
  }

  /** The parts that a member has already, as where it is imported but not used. A string says why they are of no use. */
  private readBegun(entry: Entry<Member>): Sample | string | undefined {
    if (!this.replay.parts.some(({ examples }) => examples[0]!.part.binds.length > 0)) return undefined;
    const sample = readSample(entry, this.list, () => true);
    const ids = new Set(this.replay.parts.map(({ id }) => id));
    const others = [...sample.parts].flatMap(([id, { part }]) => (ids.has(id) ? [] : part));
    if (others.some(({ binds, node }) => binds.length > 0 && !hasOnlyTypes(node)))
      return "it isn't used where the others are, and is imported in another way than they are";
    const parts = new Map([...sample.parts].filter(([id]) => ids.has(id)));
    const variables = [...parts.values()].flatMap(({ part }) => part.binds.map(({ name }) => name));
    return { ...sample, parts, variables };
  }

  /** The parts to write. A string says why there are none. */
  private fill(info: MemberInfo, begun?: Sample): Fillings | string {
    const { case: style } = settingsOf(this.list.comment, this.list.listFile);
    const wanted = this.replay.parts.filter(({ id }) => !begun?.parts.has(id));
    const declares = ({ examples }: PartTemplate): number => Number(examples[0]!.part.binds.length > 0);
    const fillings = new Map<PartTemplate, Filling>();
    let variables: Filling['variables'] = begun?.variables ?? [];
    let lack: string | undefined;
    for (const template of wanted.toSorted((a, b) => declares(b) - declares(a))) {
      const tries = template.variants.map((variant) => fillPart(variant, info, variables, style));
      const isForbidden = ({ at, isLack }: Filling['gaps'][number]): boolean => !isLack || !template.optional.has(at);
      const filling = tries.find(({ gaps }) => !gaps.some(isForbidden));
      if (!filling) return tries[0]!.gaps.find(isForbidden)!.why;
      if (filling.pieces) fillings.set(template, filling);
      lack ??= filling.gaps[0]?.why;
      ({ variables } = filling);
    }
    return fillings.size > 0 ? fillings : (lack ?? "it isn't used where the others are");
  }

  private print(fillings: Fillings, specifier: string, order: number): Addition[] {
    const piecesOf = (part: PartTemplate): Pieces =>
      fillings.get(part)!.pieces!.map((it) => (!isString(it) && it.kind === 'path' ? { ...it, value: specifier } : it));
    return this.runs.flatMap(({ run, parts }) => {
      const own = parts.filter((part) => fillings.has(part));
      const printed = own.map((part) => this.printers.get(part)!(piecesOf(part)));
      // If only the import was deleted, the uses are still there.
      const texts = printed.filter((text) => !this.listItems(run).has(compact(text)));
      return texts.length === 0 ? [] : { run, texts, specifier, order, label: labelOf(piecesOf(own[0]!)) };
    });
  }
}
