// A claim says what a compiled file rests on, besides its own text and Babel's options. It holds no file's text.
import type { Cache } from '../../core/cache';
import { type CarriedOptions, type FileContext, readPackageConfig } from '../../core/config';
import { ignoreUserError } from '../../core/errors';
import { hash } from '../../core/fs';
import { printOptions } from '../../core/options';

interface Identified {
  /** The digest of the rest. */
  readonly id: string;
  readonly importer: string;
}

/** A wildcard gives this result. */
export interface WildcardClaim extends Identified, CarriedOptions {
  readonly outline: string;
  readonly digest: string;
  readonly bases: readonly string[];
}

/** package.json has these options, and these imports aren't of bare folders. */
export interface PlainClaim extends Identified {
  readonly packageOptions: string;
  /** Each path as it was typed, the folder that it would name, and any file in that which makes it ordinary. */
  readonly ordinary: readonly (readonly [typed: string, folder: string, entry?: string])[];
}

export type Claim = WildcardClaim | PlainClaim;

export const isWildcardClaim = (claim: Claim): claim is WildcardClaim => 'outline' in claim;

export const readPackageOptions = (importer: string, cache: Cache): string =>
  ignoreUserError(() => readPackageConfig(importer, cache)?.text ?? '{}') ?? 'broken';

/** The options count too, since a host's key doesn't show a RegExp or a function among them. */
export const digestWithOptions = (digest: string, context: FileContext | undefined): string =>
  digest && hash(digest + printOptions([context?.settings, context?.moduleResolver?.alias]));
