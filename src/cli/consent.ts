// `init` and `adopt` show their changes, and ask once.
import readline from 'node:readline/promises';

export type Consent = 'ask' | 'given' | 'withheld';

export function readConsent(has: (flag: string) => boolean): Consent {
  if (has('--dry-run')) return 'withheld';
  return has('--yes') || has('-y') ? 'given' : 'ask';
}

async function ask(): Promise<boolean> {
  const terminal = readline.createInterface({ input: process.stdin, output: process.stdout });
  const closed = new Promise<string>((resolve) => terminal.once('close', () => resolve('no')));
  const answer = await Promise.race([terminal.question('Make these changes? (Y/n) ').catch(() => 'no'), closed]);
  terminal.close();
  return /^(y(es)?)?$/i.test(answer.trim());
}

/** Whether to make the changes that were shown. With no terminal, nobody can be asked, so the answer is no. */
export async function confirm(consent: Consent): Promise<boolean> {
  const asks = consent === 'ask' && process.stdin.isTTY && process.stdout.isTTY;
  const isAgreed = asks ? await ask() : consent === 'given';
  if (!isAgreed) console.log(`Nothing was changed.${asks ? '' : ' Run it with --yes to make these changes.'}`);
  return isAgreed;
}
