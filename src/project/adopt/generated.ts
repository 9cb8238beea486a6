// The files that nobody keeps by hand: a generator would drop a comment there, and a test may compare a fixture's text.
import path from 'node:path';
import { withSlashes } from '../../core/fs';

const FOLDER = /(^|\/)(_*(generated|(test)?fixtures?|snapshots)_*|gen|vendor|third[-_]party)\/|^(dist|build|out)\//i;
const NAME = /[._-](gen|generated|min)\.[^.]+$/;
const NOTICE =
  /@generated|\b(auto-?generated|(automatically|code|file( (is|was))?) generated|generated (automatically|by|file|from|using|with)|(do not|don't) (edit|modify))\b/i;
/** The comments before a file's first code, and any that stand among its directives. */
const HEADER = /^(?:\s|#!.*|\/\/.*|\/\*[^]*?\*\/|['"]use \w+['"];?)*/;

/** `start` is the folder that was searched. Its own name doesn't count, since it was asked for. */
export function looksGenerated(file: string, text: string, start: string): boolean {
  return FOLDER.test(withSlashes(path.relative(start, file))) || NAME.test(file) || NOTICE.test(HEADER.exec(text)![0]);
}
