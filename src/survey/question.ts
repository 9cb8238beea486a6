import type { Disk, Reads } from '../disk';
import type { Config, Place } from '../project/load';
import type { Script } from './parse';
import type { Plan } from './plan';

export type Finding = Exclude<Plan, { status: 'ordinary' }> & { readonly script: Script };

export interface Survey {
  readonly findings: readonly Finding[];
  readonly scripts: readonly Script[];
  readonly reads: Reads;
  /** Empty for a source with no wildcard. */
  readonly digest: string;
  /** The source doesn't parse, so the findings are only what its text suggests. */
  readonly syntaxError?: unknown;
  /** The package.json whose options bore on the answer. */
  readonly home?: string;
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

export interface Question extends Place {
  readonly source: string;
  /** The source is the file as it is saved, so a .vue file still has its template. */
  readonly isWholeFile?: boolean;
  /** Imports of types count too. With `written`, they ask for their members as any import does. */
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
  /** The same, for a survey that can wait. */
  readonly resolveAsync?: (query: Query) => Promise<Answer>;
}

/** The survey of a source with no wildcard. */
export function plainSurvey({ reads }: Disk, home?: string): Survey {
  if (home !== undefined) reads.files.add(home);
  return { findings: [], scripts: [], reads, digest: '', home };
}
