// The template of a plain pattern: it writes a new member as the replay found that the others are written.
import type * as t from '@babel/types';
import { isString } from '../../../core/guards';
import { derived } from '../../../core/lazy';
import { type ListFile, settingsOf } from '../read/file';
import type { Entry } from '../read/entries';
import { createPrinter } from './layout';
import { type DeletedFile, type List, needsEntry } from '../read/list';
import { hasNamedExports, isReadable, type Member } from '../read/members';
import { assumeSubject, type MemberInfo } from './naming';
import { type Filling, fillPart, type PartTemplate, type Sample } from './part';
import type { Pieces, Slot } from './pieces';
import { findOtherCall, findPlace, groupAdjacent, labelOf } from './runs';
import { compact, slotsOf } from './print';
import { isCode, readSample, type Replay, subjectOf } from './replay';
import { createSpeller } from './specifier';
import { hasOnlyTypes } from '../../../core/parse/statements';
import type { Addition, NewEntry, Place, Template } from './template';

const indexSamples = derived(({ samples }: Replay) => new Map(samples.map((sample) => [sample.entry, sample])));
const listWords = derived(({ text }: ListFile) => new Set(text.match(/[\p{ID_Continue}$-]+/gu)));

const bare = (code: string): string => compact(code).replace(/,$/, '');
/** The text of each comment, up to any further comment in it. */
const listCommented = derived(
  ({ script }: ListFile) => new Set(script.ast.comments?.map(({ value }) => bare(value.split(/\s\/\//, 1)[0]!))),
);

export class InferredTemplate implements Template {
  private readonly groups: readonly { readonly parts: readonly PartTemplate[]; readonly place: Place }[];
  private readonly printers: ReadonlyMap<PartTemplate, (pieces: Pieces) => string>;
  private readonly spell: (member: Member) => string;
  private readonly runs: boolean;
  private readonly otherCall: t.Node | undefined;

  constructor(
    private readonly list: List,
    private readonly replay: Replay,
    /** The inner barrels whose new lines aren't on disk. */
    private readonly pending: ReadonlySet<string>,
  ) {
    this.groups = groupAdjacent(replay).map((parts) => ({ parts, place: findPlace(parts, replay, list) }));
    this.printers = new Map(replay.parts.map((part) => [part, createPrinter(part, list.barrel)]));
    this.spell = createSpeller(list);
    this.runs = replay.parts.some(isCode);
    this.otherCall = this.groups.map(({ place }) => findOtherCall(place, list.barrel.text)).find(Boolean);
  }

  fits(entry: Entry<DeletedFile>): boolean {
    const sample = indexSamples(this.replay).get(entry)!;
    const inTemplate = new Set([...sample.parts.values()].map(({ part }) => part));
    const isUsedElsewhere =
      entry.otherUses.length > 0 || entry.parts.some((part) => part.role === 'code' && !inTemplate.has(part));
    return this.replay.fitting.has(sample) && !isUsedElsewhere;
  }

  write(member: Member): NewEntry {
    const { lookup } = this.list;
    const { file, module } = member;
    const isRead = isReadable(member) && !this.pending.has(file);
    const failure = isRead && lookup.summary(file).failure;
    if (failure) return { why: `it doesn't parse: ${failure}` };
    if (isRead && !needsEntry(member, this.list)) return { additions: [] };
    if (this.otherCall)
      return {
        why: `the call on line ${this.otherCall.loc?.start.line} treats some entries differently from others`,
      };
    const begun = this.readBegun(member);
    if (isString(begun)) return { why: begun };
    const filled = this.fill(isRead ? subjectOf(member, this.list) : assumeSubject(module.below), begun);
    if (isString(filled)) return { why: filled };
    const areStars = [...filled.keys()].every(({ examples }) => examples[0]!.part.node.type === 'ExportAllDeclaration');
    const { parts = [], otherUses = [] } = this.list.entries.get(member) ?? {};
    const size = filled.size + parts.length + otherUses.length;
    if (isRead && areStars && !hasNamedExports(file, lookup))
      return { why: 'it has no named export for "export *" to pass on' };
    const additions = this.print(filled, this.spell(member), module.order);
    // Its import is still there, so it isn't left out, but a person has switched it off.
    const isSwitchedOff =
      begun && additions.some(({ texts }) => texts.some((text) => listCommented(this.list.barrel).has(bare(text))));
    return isSwitchedOff ? { why: 'its use is commented out, but not its import' } : { additions, size };
  }

  /** The entry that a file of this name would get, if it had the exports that the template asks for. */
  show(below: string, specifier: string): string[] {
    const isByName = this.replay.parts.some(({ variants }) => variants[0]!.rest);
    const filled = this.fill(assumeSubject(below, [isByName ? 'everyExport' : 'itsExport'], 'itsDefaultName'));
    return isString(filled) ? [] : this.print(filled, specifier, 0).flatMap(({ texts }) => texts);
  }

  /** The parts that a member has already, as where it is imported but not used. A string says why they are of no use. */
  private readBegun(member: Member): Sample | string | undefined {
    const entry = this.list.entries.get(member);
    if (!entry || !this.replay.parts.some(({ examples }) => examples[0]!.part.binds.length > 0)) return undefined;
    const sample = readSample(entry, this.list, () => true);
    const ids = new Set(this.replay.parts.map(({ id }) => id));
    const parts = new Map([...sample.parts].filter(([id]) => ids.has(id)));
    const others = [...sample.parts].flatMap(([id, { part }]) => (ids.has(id) ? [] : part));
    if (this.runs && (entry.otherUses.length > 0 || others.some(({ role }) => role === 'code')))
      return 'it is imported and used, but not where the others are';
    if (others.some(({ binds, node }) => binds.length > 0 && !hasOnlyTypes(node)))
      return "it isn't used where the others are, and is imported in another way than they are";
    return {
      ...sample,
      parts,
      variables: [...parts.values()].flatMap(({ part }) => part.binds.map(({ name }) => name)),
    };
  }

  /** By part, the pieces to write. A string says why there are none. */
  private fill(subject: MemberInfo, begun?: Sample): Map<PartTemplate, Pieces> | string {
    const { case: style } = settingsOf(this.list.comment, this.list.barrel);
    const wanted = this.replay.parts.filter(({ id }) => !begun?.parts.has(id));
    const declares = ({ examples }: PartTemplate): number => Number(examples[0]!.part.binds.length > 0);
    const fillings = new Map<PartTemplate, Filling>();
    let variables: Filling['variables'] = begun?.variables ?? [];
    for (const template of wanted.toSorted((a, b) => declares(b) - declares(a))) {
      const tries = template.variants.map((variant) => fillPart(variant, subject, variables, style));
      const isForbidden = ({ at, isLack }: Filling['gaps'][number]): boolean => !isLack || !template.optional.has(at);
      const filling = tries.find(({ gaps }) => !gaps.some(isForbidden));
      if (!filling) return tries[0]!.gaps.find(isForbidden)!.why;
      fillings.set(template, filling);
      ({ variables } = filling);
    }
    const all = [...fillings.values()];
    const slots = all.flatMap(({ pieces }) => slotsOf(pieces ?? []));
    if (slots.length === 0) return all.flatMap(({ gaps }) => gaps)[0]?.why ?? "it isn't used where the others are";
    const unknown = all.flatMap(({ reads }) => reads).find((slot) => !this.isProvided(slot, slots));
    if (unknown) return `its entry would use "${unknown.value}", which this file doesn't have`;
    return new Map([...fillings].flatMap(([template, { pieces }]) => (pieces ? [[template, pieces] as const] : [])));
  }

  /** Whether the file or the entry itself has what a slot reads, such as `BlogIcon` or `ROUTES.blog`. */
  private isProvided({ kind, value }: Slot, slots: readonly Slot[]): boolean {
    const { script } = this.list.barrel;
    if (kind === 'variable') return script.path.scope.hasReference(value);
    return (
      slots.some((slot) => !slot.isRead && slot.kind !== 'variable' && slot.value === value) ||
      listWords(this.list.barrel).has(value)
    );
  }

  private print(filled: ReadonlyMap<PartTemplate, Pieces>, specifier: string, order: number): Addition[] {
    const { script, text } = this.list.barrel;
    const withPath = (pieces: Pieces): Pieces =>
      pieces.map((piece) => (!isString(piece) && piece.kind === 'path' ? { ...piece, value: specifier } : piece));
    const declared = [...filled.values()].flatMap(slotsOf).filter(({ declares }) => declares !== undefined);
    // If only the import was deleted, the uses are still there.
    const isUsedAlready = declared.some(({ value }) => script.path.scope.hasGlobal(value));
    return this.groups.flatMap(({ parts, place }) => {
      const there = new Set(
        isUsedAlready ? place.sequence.items.map(({ start, end }) => compact(text.slice(start!, end!))) : [],
      );
      const own = parts.filter((part) => filled.has(part));
      const texts = own
        .map((part) => this.printers.get(part)!(withPath(filled.get(part)!)))
        .filter((printed) => !there.has(compact(printed)));
      return texts.length === 0 ? [] : { place, texts, specifier, order, label: labelOf(filled.get(own[0]!)!) };
    });
  }
}
