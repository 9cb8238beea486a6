// The files that nobody keeps by hand: a generator would drop a comment there, and a test may compare a fixture's text.
import path from 'node:path';
import { type Disk, isInside, upwards } from '../../core/fs';

const FOLDER = /^(_*(generated|(test)?fixtures?|snapshots)_*|gen|vendor|third[-_]party)$/i;
/** These count only at the top of a package. */
const OUTPUT_FOLDER = /^(dist|build|out)$/;
const NAME = /[._-](gen|generated|min)\.[^.]+$/;
const NOTICE =
  /@generated|\b(auto-?generated|(automatically|code|file( (is|was))?) generated|generated (automatically|by|file|from|using|with)|(do not|don't) (edit|modify))\b/i;
/** The comments before a file's first code, and any that stand among its directives. */
const HEADER = /^(?:\s|#!.*|\/\/.*|\/\*[^]*?\*\/|['"]use \w+['"];?)*/;

/** `start` is the folder that was searched. Its own name doesn't count, since it was asked for. */
export function looksGenerated(file: string, text: string, start: string, disk: Disk): boolean {
  const has = (folder: string, name: string): boolean => disk.kind(path.join(folder, name)) === 'file';
  // In a submodule, which is another project's code, `.git` is a file.
  const isForeign = (folder: string): boolean =>
    FOLDER.test(path.basename(folder)) ||
    (OUTPUT_FOLDER.test(path.basename(folder)) && has(path.dirname(folder), 'package.json')) ||
    has(folder, '.git');
  const folders = [...upwards(path.dirname(file))].filter((folder) => !isInside(folder, start));
  return folders.some(isForeign) || NAME.test(file) || NOTICE.test(HEADER.exec(text)![0]);
}
