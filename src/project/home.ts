// The `"wildcard"` object of a package.json: a home for options that needs no Babel config.
import path from 'node:path';
import { Disk } from '../disk';
import { readSource } from '../disk/io';
import { Memo } from '../disk/memo';
import { upwards } from '../disk/paths';
import { attempt, messageOf, WildcardError } from '../errors';
import { isRecord } from '../guards';
import { readConfig, type Settings } from '../options';

export interface Home {
  readonly file: string;
  readonly settings: Settings;
  readonly isReactNative: boolean;
  /** It has a `"babel"` key, or is too broken to tell. */
  readonly configuresBabel: boolean;
  /** Changes when the options do. */
  readonly text: string;
}

function read(file: string): Home {
  const parse = (): Readonly<Record<string, unknown>> => new Disk().json(file);
  // A broken one is only our concern if it may hold our options.
  const manifest = attempt(parse) ?? (readSource(file)?.includes('"wildcard"') ? parse() : undefined);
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

const homes = new Memo(read);

export function homeOf(importer: string): Home | undefined {
  for (const folder of upwards(path.dirname(importer))) {
    const home = homes.get(`${folder}${folder.endsWith(path.sep) ? '' : path.sep}package.json`);
    if (home) return home;
  }
  return undefined;
}
