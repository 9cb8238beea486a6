// Questions for a person. `init` and `adopt` show their changes and ask once, and `sync` asks about each new file.
import readline from 'node:readline/promises';

export type Consent = 'ask' | 'given' | 'withheld';

export function readConsent(has: (flag: string) => boolean): Consent {
  if (has('--dry-run')) return 'withheld';
  return has('--yes') || has('-y') ? 'given' : 'ask';
}

export const hasTerminal = (): boolean => process.stdin.isTTY && process.stdout.isTTY;

/** The line that is typed. It is `undefined` after Ctrl-C or Ctrl-D. */
async function readLine(question: string): Promise<string | undefined> {
  const terminal = readline.createInterface({ input: process.stdin, output: process.stdout });
  const closed = new Promise<undefined>((resolve) => terminal.once('close', () => resolve(undefined)));
  const answer = await Promise.race([terminal.question(question).catch(() => undefined), closed]);
  terminal.close();
  return answer?.trim();
}

/** Both answers change a file, so neither is a default. */
export async function askYesOrNo(question: string): Promise<boolean | undefined> {
  for (;;) {
    const answer = await readLine(`${question} [y/n] `);
    if (answer === undefined) return undefined;
    if (/^(y|yes|n|no)$/i.test(answer)) return /^y/i.test(answer);
  }
}

/** Whether to make the changes that were shown. With no terminal, nobody can be asked, so the answer is no. */
export async function confirm(consent: Consent): Promise<boolean> {
  const asks = consent === 'ask' && hasTerminal();
  const isAgreed = asks
    ? /^(y|yes|)$/i.test((await readLine('Make these changes? (Y/n) ')) ?? 'no')
    : consent === 'given';
  if (!isAgreed) console.log(`Nothing was changed.${asks ? '' : ' Run it with --yes to make these changes.'}`);
  return isAgreed;
}
