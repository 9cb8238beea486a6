// The `"wildcard"` object of a package.json, which holds options with no Babel config.
import path from 'node:path';
import type { Cache } from '../cache';
import { ignoreUserError, messageOf, WildcardError } from '../errors';
import { Disk, readSource, upwards } from '../fs';
import { isRecord } from '../guards';
import { readConfig, type Settings } from '../options';

export interface PackageConfig {
  readonly file: string;
  readonly settings: Settings;
  readonly isReactNative: boolean;
  /** It has a `"babel"` key, or is too broken to tell. */
  readonly configuresBabel: boolean;
  /** Changes when the options do. */
  readonly text: string;
}

function read(file: string): PackageConfig {
  const parse = (): Readonly<Record<string, unknown>> => new Disk().json(file);
  // A broken package.json is an error only if it may hold our options.
  const manifest = ignoreUserError(parse) ?? (readSource(file)?.includes('"wildcard"') ? parse() : undefined);
  const { wildcard = {}, dependencies, babel } = manifest ?? {};
  try {
    if (!isRecord(wildcard)) throw new WildcardError('"wildcard" must be an object of options.');
    return {
      file,
      settings: readConfig(wildcard),
      isReactNative: isRecord(dependencies) && ('react-native' in dependencies || 'expo' in dependencies),
      configuresBabel: !manifest || babel !== undefined,
      text: JSON.stringify(wildcard),
    };
  } catch (error) {
    throw new WildcardError(`${file}: ${messageOf(error)}`);
  }
}

export const readOwnPackageConfig = (folder: string, cache: Cache): PackageConfig | undefined =>
  cache.packageConfigs.get(`${folder}${folder.endsWith(path.sep) ? '' : path.sep}package.json`, read);

export function readPackageConfig(importer: string, cache: Cache): PackageConfig | undefined {
  for (const folder of upwards(path.dirname(importer))) {
    const packageJson = readOwnPackageConfig(folder, cache);
    if (packageJson) return packageJson;
  }
  return undefined;
}
