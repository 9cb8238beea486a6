// Paths and commands, as a message shows them.
import { spellCommand } from './packages';
import { shown } from './workspace';

export const printable = (text: string): string => (/\p{Cc}/u.test(text) ? JSON.stringify(text) : text);

/** A path as one word of a shell's command. Whatever a file's name holds, it stays data when the command is pasted. */
function toArgument(file: string): string {
  const typed = shown(file).replace(/^-/, './-');
  if (/^[\p{L}\p{M}\p{N}_./+-]+$/u.test(typed)) return typed;
  // Windows allows no double quote in a name.
  if (process.platform === 'win32') return `"${typed}"`;
  return `'${typed.replace(/\p{Cc}/gu, '?').replaceAll("'", String.raw`'\''`)}'`;
}

/** The command that answers for some files. */
export const spellSync = (answer: '--add' | '--exclude', files: readonly string[]): string =>
  [spellCommand(process.cwd()), 'sync', answer, ...new Set(files.map(toArgument))].join(' ');
