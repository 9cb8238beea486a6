import type { Disk, Dependencies } from '../fs';
import type { Config, ConfigInput } from '../config';
import type { Script } from '../parse/scripts';
import type { Resolution } from './resolve-import';

export type ResolvedImport = Exclude<Resolution, { status: 'ordinary' }> & { readonly script: Script };

export interface Analysis {
  readonly imports: readonly ResolvedImport[];
  readonly scripts: readonly Script[];
  readonly dependencies: Dependencies;
  /** Empty for a source with no wildcard. */
  readonly digest: string;
  /** The source doesn't parse, so `imports` has only what its text suggests. */
  readonly syntaxError?: unknown;
  /** The package.json whose options applied. */
  readonly packageJson?: string;
  /** Absent where the source wasn't parsed. */
  readonly config?: Config;
}

/** What to resolve from the importer: a module, by the syntax that loads it, or a folder. */
export interface Query {
  readonly specifier: string;
  readonly kind: 'import' | 'require' | 'folder';
}

/** An absolute path, or any other name for what is no file, such as an external module. */
export type Answer = string | undefined;

export interface AnalyzeInput extends ConfigInput {
  readonly source: string;
  /** The source is the file as it is saved, so a .vue file still has its template. */
  readonly isWholeFile?: boolean;
  /** Imports of types count too. With `written`, their members are selected as for any other import. */
  readonly types?: 'seen' | 'written';
  /** Parse it even if it has no wildcard, to learn of a syntax error. */
  readonly thorough?: boolean;
  /** The caller expires the folder index whenever files may have changed. Otherwise that is done for each source. */
  readonly tracksChanges?: boolean;
  /** Listings to share, for a pass over many sources. */
  readonly disk?: Disk;
  /** Finds the config some other way than by the search. */
  readonly config?: () => Config | undefined;

  /** The host's own resolver. It may throw for what it can't find. */
  readonly resolve?: (query: Query) => Answer;
  /** The same, for `analyzeAsync`. */
  readonly resolveAsync?: (query: Query) => Promise<Answer>;
}

/** The analysis of a source with no wildcard. */
export function emptyAnalysis({ dependencies }: Disk, packageJson?: string): Analysis {
  if (packageJson !== undefined) dependencies.files.add(packageJson);
  return { imports: [], scripts: [], dependencies, digest: '', packageJson };
}
