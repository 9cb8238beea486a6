// One file's exports. They are read from its text where that is safe, since a parse costs five times as much.
import type { Cache } from '../cache';
import { hash, tryRead } from '../fs';
import type { Babel } from '../lazy';
import { MAX_TEXT_MIB } from '../limits';
import { summariseCommonJs } from './commonjs';
import { type EarlyRead, findEarlyReads } from './early-reads';
import { summariseModule } from './module';
import { parseText, tryParse } from './parser';
import { type Summary, UNKNOWN } from './summary';

const DEFAULT =
  /^export default (?:(?:async |abstract )?(?:function|class)\b|[^\sA-Za-z_$\\/]|(?!interface\b)[\w$.]+\()/m;
const DECLARED = /^export (?:const|let|var|(?:async )?function|(?:abstract )?class) ([\w$]+)[\s(<:={]/gm;
/** Text that could put a later line inside a template, a JSX element, a string or an ambient module. */
const ENCLOSING = /`|<[\w$>]|\\\r?\n|\b(declare|namespace)\b/;
/** Text that may give a name without spelling it. */
const INDIRECT = /\bexport\s*(type\s*)?[*/]|\\u|\brequire\b/;

const WORD = /[\w$]+/g;
const EXPORTED =
  /\bexport\s*(?:(?:type\s*)?(\{[^}]*\})|(?:(?:declare|async|abstract|const|let|var|function|class|interface|type|enum|namespace|module|import)[\s*]+)+([^\s(<={:;,]+))/g;
const LATER_DECLARATOR = /,\s*([^\s(<={:;,]+)\s*(?:[=;]|:[^=;,]*=)/g;
const UNREADABLE: Summary = {
  ...UNKNOWN,
  failure: `It isn't UTF-8 text of up to ${MAX_TEXT_MIB} MiB, or can't be read.`,
};

/** Whether nothing before an offset could put it inside a comment, or inside anything else. */
function isAtTopLevel(text: string, offset: number): boolean {
  if (offset < 0) return false;
  const before = text.slice(0, offset);
  const comment = before.lastIndexOf('/*');
  return (comment < 0 || before.includes('*/', comment + 2)) && !ENCLOSING.test(before);
}

function summarise(text: string, file: string, babel: Babel): Summary {
  const parsed = parseText(babel, text, file, { attachComment: false });
  if ('reason' in parsed) return { ...UNKNOWN, failure: parsed.reason };
  const { program } = parsed;
  if (program.body.some((node) => node.type === 'TSExportAssignment')) return { ...UNKNOWN, format: 'commonjs' };
  const hasExport = program.body.some(
    (node) => node.type.startsWith('Export') || ('isExport' in node && node.isExport),
  );
  // Babel lets a file import with one system and export with the other.
  if (!hasExport && /\bexports\b|\bdefine\s*\(/.test(text)) return summariseCommonJs(text, program, babel.types);
  const summary = summariseModule(program, babel.types, /\.d\.[cm]?ts$/.test(file));
  return hasExport || program.sourceType === 'module' ? summary : { ...summary, format: 'script' };
}

export class ExportSource {
  /** Its text leaves no doubt that it has a default export, and that this is a value. */
  readonly hasPlainDefault: boolean;
  private readonly isIndirect: boolean;
  private known: Summary | undefined;

  constructor(
    private readonly file: string,
    readonly text: string | undefined,
  ) {
    this.hasPlainDefault = text !== undefined && isAtTopLevel(text, text.search(DEFAULT));
    this.isIndirect = text === undefined || INDIRECT.test(text);
  }

  mentions(name: string): boolean {
    return this.text?.includes(name) ?? true;
  }

  /** Whether its text leaves no doubt that it exports a value by this name. */
  plainlyExports(name: string): boolean {
    const { text = '' } = this;
    if (name === 'default') return this.hasPlainDefault;
    return isAtTopLevel(text, [...text.matchAll(DECLARED)].find((match) => match[1] === name)?.index ?? -1);
  }

  /** Whether its text leaves no doubt that it exports some value. */
  hasPlainValue(): boolean {
    const { text = '' } = this;
    return this.hasPlainDefault || isAtTopLevel(text, text.search(DECLARED));
  }

  /** Whether its text leaves no doubt that it declares a value by this name, and exports nothing else under it. */
  plainlyDefines(name: string): boolean {
    return this.likelyExports()?.filter((word) => word === name).length === 1 && this.plainlyExports(name);
  }

  /** The word counts anywhere but in a `switch` or as a key. */
  mayHaveDefault(): boolean {
    return this.isIndirect || /\bdefault\b(?!\s*:)/.test(this.text ?? '');
  }

  mayExport(name: string): boolean {
    return this.isIndirect || this.mentions(name);
  }

  /** Every word of its text, if it can export no name without spelling it. */
  words(): readonly string[] | undefined {
    return this.isIndirect ? undefined : (this.text?.match(WORD) ?? []);
  }

  /** Words that include the names that it exports, and few others. It is `undefined` where only a parse can tell. */
  likelyExports(): string[] | undefined {
    const { text = '' } = this;
    if (this.isIndirect || /\bexports\b|\bexport\s+(const|let|var)\s*[[{]/.test(text)) return undefined;
    const later = /\bexport\s+(const|let|var)\b/.test(text) ? [...text.matchAll(LATER_DECLARATOR)] : [];
    return [...text.matchAll(EXPORTED), ...later].flatMap((match) => (match[1] ?? match[2]!).match(/[^\s,{}]+/g) ?? []);
  }

  /** A digest of all that a wildcard could depend on, which an edit to a function's body leaves as it is. */
  digestExports(babel: Babel): string | undefined {
    const summary = this.summary(babel);
    // For any other format, the names that the text merely mentions count too.
    if (summary.format !== 'module') return undefined;
    const listMaps = (_: string, value: unknown): unknown => (value instanceof Map ? [...value] : value);
    return hash(JSON.stringify([this.hasPlainDefault, summary], listMaps));
  }

  /** Whether a later version of the file differs in nothing that a wildcard could depend on. */
  hasSameExports(later: ExportSource, babel: Babel): boolean {
    if (this.text === later.text) return true;
    const digest = this.digestExports(babel);
    return digest !== undefined && digest === later.digestExports(babel);
  }

  earlyReads(babel: Babel): EarlyRead[] {
    const program = tryParse(babel, this.text ?? '', this.file, { attachComment: false })?.program;
    return program ? findEarlyReads(program, babel.types) : [];
  }

  summary(babel: Babel): Summary {
    return (this.known ??= this.text === undefined ? UNREADABLE : summarise(this.text, this.file, babel));
  }
}

function read(file: string, size: number, before?: ExportSource): ExportSource {
  const content = size > MAX_TEXT_MIB * 2 ** 20 ? undefined : tryRead(file);
  const text = content?.includes('\0') ? undefined : content;
  return before && before.text === text ? before : new ExportSource(file, text);
}

export function readExportSource(file: string, cache: Cache): ExportSource {
  return cache.exportSources.get(file, read) ?? new ExportSource(file, undefined);
}
