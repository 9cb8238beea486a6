// What goes into the analysis of a source, and what comes out.
import type { TransformOptions } from '@babel/core';
import type { Config, ConfigInput, HostContext } from '../core/config';
import { ignoreUserError } from '../core/errors';
import type { Resolution } from '../core/resolution';
import type { Dependencies, Disk } from '../core/fs';
import type { Script } from '../core/parse/scripts';
import type { Value } from '../core/resolve/members/values';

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
  /** The source is the outline of a wildcard, which is TypeScript whatever the file is. */
  readonly isOutline?: boolean;
  /** Imports of types count too. With `written`, their members are selected as for any other import. */
  readonly types?: 'seen' | 'written';
  /** Only find each wildcard's files, and select no member. */
  readonly selectsNothing?: boolean;
  /** Parse it even if it has no wildcard, to learn of a syntax error. */
  readonly thorough?: boolean;
  /** Several sources may share what one disk has seen. */
  readonly disk?: Disk;
  /** It is one of a whole project's sources, and may be dismissed by the aliases of another file in its folder. */
  readonly isProjectScan?: boolean;
  /** Finds Babel's options some other way than by the search. */
  readonly findBabelOptions?: () => TransformOptions | undefined;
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

/** Lists a wildcard's members, for tools. A wildcard that is in error may have none. */
export function listMembers({ wildcard }: ResolvedImport): Value | undefined {
  return ignoreUserError(() => wildcard?.select({ kind: 'list' }));
}

/** The host's context for analyzing a source again, which keeps what the host's resolver answered. */
export function withAnswers(hostContext: HostContext, { config }: Analysis): HostContext {
  return config ? { ...hostContext, aliases: config.context.hostSettings.aliases } : hostContext;
}
