// The rules by which a slot's value may follow from a member, and the choice among them.
import type { Exports } from '../../../core/exports';
import { byCodeUnit, isScriptFile, nfc, splitName } from '../../../core/fs';
import { groupBy } from '../../../core/guards';
import { babelCore, derived, once } from '../../../core/lazy';
import type { Options } from '../../../core/options';
import { lettersOf } from '../../../core/resolve/members/choose-export';
import { toKey } from '../../../core/resolve/members/keys';
import { withoutSuffix } from '../read/entries';
import { ownName } from '../read/members';
import type { Slot } from './pieces';
import { isWord } from './print';

/** An export is `unknown` where the file may well have it. */
export type ExportKind = 'value' | 'type' | 'unknown';

/** What a template needs to know of a file. */
export interface MemberInfo {
  /** Its path below the base. */
  readonly below: string;
  findExport(name: string): ExportKind | undefined;
  /** Those that can be seen, less `default`. */
  listExports(): readonly string[];
  /** The name that its default export has inside it. */
  defaultName(): string | undefined;
}

/** Text by which CommonJS may give a name that it doesn't spell: it exports more than a literal, or passes `exports` on. */
const OPEN_COMMONJS = /\bexports\s*(=(?!\s*\{)|[[,)])|\.\.\.|\bexport\s*=/;

export function findExport(file: string, name: string, lookup: Exports): ExportKind | undefined {
  if (!isScriptFile(file)) return 'unknown';
  if (lookup.source(file).plainlyExports(name)) return 'value';
  const origins = lookup.origins(file, name);
  if (origins.length > 0) return origins.some(({ isType }) => !isType) ? 'value' : 'type';
  const { format, stars } = lookup.summary(file);
  if (format === 'module' || format === 'script')
    return name !== 'default' && lookup.isOpen(file) ? 'unknown' : undefined;
  // CommonJS may give any name that it spells, in ways that can't be followed.
  const source = lookup.source(file);
  const isOpen = format === 'unknown' || stars.length > 0 || OPEN_COMMONJS.test(source.text ?? '');
  return name === 'default' || isOpen || source.mentions(name) ? 'unknown' : undefined;
}

export function readInfo(below: string, file: string, lookup: Exports): MemberInfo {
  return {
    below,
    findExport: (name) => findExport(file, name, lookup),
    listExports: once(() => [...lookup.names(file)].filter((name) => name !== 'default')),
    defaultName() {
      const binding = lookup.summary(file).values.get('default');
      return binding && 'local' in binding && binding.local !== 'default' ? binding.local : undefined;
    },
  };
}

/** For a file whose exports can't be read. It may have any, but only `names` are known. */
export const assumeInfo = (below: string, names: readonly string[] = [], defaultName?: string): MemberInfo => ({
  below,
  findExport: () => 'unknown',
  listExports: () => names,
  defaultName: () => defaultName,
});

/** Where a slot stands. */
export interface SlotContext {
  readonly info: MemberInfo;
  /** The entry's variables. */
  readonly variables: readonly (string | undefined)[];
  /** The value of the slot before it. */
  readonly previous: string | undefined;
}

export interface Rule {
  readonly id: string;
  /** A `copy` repeats another slot, a `name` comes from the file's name, and an `export` from its exports alone. */
  readonly kind: 'copy' | 'name' | 'export' | 'fixed';
  /** For a name: the length of the fixed text around it, and the places of its source and its case in their lists. */
  readonly spelling?: { readonly affixes: number; readonly source: number; readonly caseOrder: number };
  readonly case?: Options['case'];
  apply(context: SlotContext): string | undefined;
}

const NAME_CASES = ['camel', 'pascal', 'none', 'snake', 'constant', 'kebab'] as const;
const STRING_CASES = ['none', 'kebab', 'camel', 'pascal', 'snake', 'constant'] as const;

/** For `admin/users.routes.js`: `users.routes`, `users`, `admin`, `admin` with `users.routes`, and `routes`. */
const listSources = derived(({ below }: MemberInfo): (readonly string[] | undefined)[] => {
  const own = ownName(below);
  const folders = nfc(below).split('/').slice(0, -1);
  const isNamedByFolder =
    folders.length > 0 && [own, 'index'].includes(splitName(below.split('/').at(-1)!).stem) && folders.at(-1) === own;
  const whole = isNamedByFolder ? folders : [...folders, own];
  const last = own.includes('.') ? own.split('.').slice(-1) : undefined;
  return [[own], [withoutSuffix(own)], folders.length > 0 ? folders.slice(-1) : undefined, whole, last];
});

const spellings = derived<MemberInfo, Map<string, string | undefined>>(() => new Map());

function spell(info: MemberInfo, source: number, style: Options['case']): string | undefined {
  const known = spellings(info);
  const id = `${source}${style}`;
  const names = listSources(info)[source];
  if (!known.has(id)) known.set(id, names && toKey(names, style));
  return known.get(id);
}

/** The file's export of that name, or else its one export that differs from it only in case, such as `createSVG`. */
function findNamesake(name: string, info: MemberInfo): string {
  if (info.findExport(name) === 'value') return name;
  const alike = info.listExports().filter((other) => lettersOf(other) === lettersOf(name));
  return alike.length === 1 ? alike[0]! : name;
}

/** The text around a name in a slot's value, wherever the name stands there as whole words. */
function findAffixes(value: string, name: string, ignoresCase: boolean): [start: string, end: string][] {
  const [haystack, needle] = ignoresCase ? [value.toLowerCase(), name.toLowerCase()] : [value, name];
  const isBreak = (at: number): boolean =>
    !/^[\p{L}\p{N}]\p{Ll}/u.test(value.slice(Math.max(at - 1, 0), at + 1)) || at === 0;
  return [...new Set([haystack.indexOf(needle), haystack.lastIndexOf(needle)])]
    .filter((at) => at >= 0 && name !== '' && isBreak(at) && isBreak(at + name.length))
    .map((at) => [value.slice(0, at), value.slice(at + name.length)]);
}

const isText = ({ kind, quote }: Slot): boolean => kind === 'raw' || quote !== undefined;

function listNameRules(slot: Slot, info: MemberInfo): Rule[] {
  const styles = isText(slot) ? STRING_CASES : NAME_CASES;
  return listSources(info).flatMap((_, source) =>
    styles.flatMap((style, caseOrder) =>
      findAffixes(slot.value, spell(info, source, style) ?? '', slot.takes === 'name').map(([start, end]): Rule => {
        const apply = (context: SlotContext): string | undefined => {
          const name = spell(context.info, source, style);
          // Raw text has no escapes, so a name that could end it can't go there.
          const isSafe = name !== undefined && (slot.kind !== 'raw' || /^[\p{L}\p{M}\p{N} ._/-]+$/u.test(name));
          return isSafe ? start + name + end : undefined;
        };
        const spelling = { affixes: start.length + end.length, source, caseOrder };
        return { id: JSON.stringify([source, style, start, end]), kind: 'name', spelling, case: style, apply };
      }),
    ),
  );
}

const OTHER_RULES = {
  previous: { id: 'previous', kind: 'copy', apply: ({ previous }) => previous },
  onlyExport: {
    id: 'only export',
    kind: 'export',
    apply({ info }) {
      const values = info.listExports().filter((name) => info.findExport(name) !== 'type');
      return values.length === 1 ? values[0] : undefined;
    },
  },
  defaultName: { id: 'default name', kind: 'export', apply: ({ info }) => info.defaultName() },
} satisfies Record<string, Rule>;

const copyVariable = (index: number): Rule => ({
  id: `variable ${index}`,
  kind: 'copy',
  apply: ({ variables }) => variables[index],
});

/** Where the examples fit several rules: a name is most likely a copy of a variable, but a string is the file's name. */
function compareRules(a: Rule, b: Rule, slot: Slot): number {
  const kinds = isText(slot) ? ['name', 'copy', 'export', 'fixed'] : ['copy', 'name', 'export', 'fixed'];
  const isPrevious = (rule: Rule): number => Number(rule === OTHER_RULES.previous);
  const by = (criterion: keyof NonNullable<Rule['spelling']>): number =>
    (a.spelling?.[criterion] ?? 0) - (b.spelling?.[criterion] ?? 0);
  const byKind = isPrevious(b) - isPrevious(a) || kinds.indexOf(a.kind) - kinds.indexOf(b.kind);
  return byKind || by('affixes') || by('source') || by('caseOrder') || byCodeUnit(a.id, b.id);
}

/** The rules that may have given a slot its value. */
function listRules(slot: Slot, { info, variables }: SlotContext, isAlone: boolean): Rule[] {
  const { value, takes } = slot;
  const fixed: Rule = { id: `= ${value}`, kind: 'fixed', apply: () => value };
  if (takes === 'name' && value === 'default') return [fixed];
  // Two entries can't declare or export one name.
  const isUnique = slot.declares !== undefined || (slot.kind === 'exportName' && !takes);
  const isCopied = !takes && slot.declares === undefined && variables.includes(value);
  return [
    ...(slot.joint === undefined ? [] : [OTHER_RULES.previous]),
    ...(isCopied ? [copyVariable(variables.indexOf(value))] : []),
    ...listNameRules(slot, info),
    ...(takes === 'name' ? [OTHER_RULES.onlyExport] : isUnique ? [OTHER_RULES.defaultName] : []),
    // One example can't show that each file has an export of the same name.
    ...(isUnique || (takes === 'name' && isAlone) ? [] : [fixed]),
  ];
}

export interface Example {
  readonly slot: Slot;
  readonly context: SlotContext;
}

const SAMPLES = 12;

/** The rules that give the most of these examples, best first. There are several where the examples leave it open. */
export function inferRules(examples: readonly Example[]): Rule[] {
  const [{ slot: first }] = examples as [Example];
  if (first.uses !== undefined) return [copyVariable(first.uses)];
  const step = Math.ceil(examples.length / SAMPLES);
  const candidates = examples.flatMap(({ slot, context }, at) =>
    at % step === 0 ? listRules(slot, context, examples.length === 1) : [],
  );
  const score = (rule: Rule, { slot, context }: Example): number => {
    const value = rule.apply(context);
    if (value === slot.value) return 2;
    const mayHaveNamesake = value !== undefined && rule.kind === 'name' && slot.takes === 'name';
    return Number(mayHaveNamesake && findNamesake(value, context.info) === slot.value);
  };
  const scored = [...groupBy(candidates, ({ id }) => id).values()].map(([rule]) => {
    const scores = examples.map((example) => score(rule!, example));
    // A rule that gives an export only by way of its namesake loses a tie to one that spells it.
    const fits = scores.filter(Boolean).length;
    const exact = scores.filter((points) => points === 2).length;
    return { rule: rule!, fits, exact };
  });
  const most = Math.max(1, ...scored.map(({ fits }) => fits));
  const best = scored.filter(({ fits }) => fits === most);
  const mostExact = Math.max(...best.map(({ rule, exact }) => (rule.kind === 'name' ? exact : 0)));
  // Where the entries all take one name, a file's only export is no stand-in for it.
  const isFixed = best.some(({ rule }) => rule.kind === 'fixed');
  return best
    .filter(({ rule }) => !isFixed || rule.kind !== 'export')
    .flatMap(({ rule, exact }) => (rule.kind !== 'name' || exact === mostExact ? rule : []))
    .sort((a, b) => compareRules(a, b, first));
}

interface Value {
  readonly value: string;
  readonly rule: Rule;
  /** It is a key for which another case would fit the entries as well, or an export that isn't named as theirs are. */
  readonly isGuess?: boolean;
}

/** A slot's value, or why it can have none. With `isLack`, the cause is an export that the file doesn't have. */
export type Filled = Value | { readonly why: string; readonly isLack: boolean };

function isAllowed({ kind, isComponent }: Slot, { value, rule }: Value): boolean {
  if (isComponent && /^[a-z]/.test(value)) return false;
  if (rule.kind === 'fixed') return true;
  if (kind === 'variable')
    return isWord(value) && babelCore().types.isValidIdentifier(value) && !/^(eval|arguments)$/.test(value);
  return kind === 'string' || kind === 'raw' || value !== '__proto__';
}

/** Where the examples fit several rules, the `case` option settles it, then the file's own export, and then their order. */
export function fillSlot(
  slot: Slot,
  rules: readonly Rule[],
  context: SlotContext,
  style: Options['case'] | undefined,
): Filled {
  const { info } = context;
  const all = rules.flatMap((rule) => {
    const value = rule.apply(context);
    if (value === undefined) return [];
    return { rule, value: slot.takes === 'name' && rule.kind === 'name' ? findNamesake(value, info) : value };
  });
  const [first] = all;
  if (!first) {
    const isLack = slot.uses !== undefined || slot.takes === 'name';
    return {
      why: isLack ? 'it has no export like those that the others list' : 'no rule gives it a name like the others',
      isLack,
    };
  }
  if (slot.takes === 'default' && !info.findExport('default')) return { why: 'it has no default export', isLack: true };
  const exported = slot.takes === 'name' ? all.filter(({ value }) => info.findExport(value)) : all;
  if (exported.length === 0)
    return {
      why: first.value === 'default' ? 'it has no default export' : `it has no export "${first.value}"`,
      isLack: true,
    };
  const allowed = exported.filter((result) => isAllowed(slot, result));
  const [best] = allowed;
  if (!best) return { why: `its name would be ${JSON.stringify(first.value)}, which can't stand there`, isLack: false };
  if (best.rule.kind === 'copy' && slot.joint !== undefined) return best;
  const named = allowed.filter(({ rule }) => rule.kind === 'name');
  const isStandIn = slot.takes === 'name' && best.rule.kind === 'export' && first.rule.kind === 'name';
  if (allowed.every(({ value }) => value === best.value)) return { ...best, isGuess: isStandIn };
  const isOwn = (value: string): boolean => info.listExports().includes(value) || info.defaultName() === value;
  const byOption = style && named.find(({ rule }) => rule.case === style);
  if (byOption) return byOption;
  const chosen = best.rule.kind === 'copy' ? best : (named.find(({ value }) => isOwn(value)) ?? best);
  const isUnchanged = named.some(({ rule, value }) => rule.case === 'none' && value === chosen.value);
  const isKey = !slot.takes && /^(key|property)$/.test(slot.kind);
  return { ...chosen, isGuess: isKey && !isUnchanged && named.some(({ value }) => value !== chosen.value) };
}
