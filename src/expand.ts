// The one door, for every host and tool that writes wildcards out by itself: a source, its file and what the host
// knows go in; the code, its map, what was read and the digest come out.
import type { SourceMap } from 'magic-string';
import { draftOf } from './emit';
import { MAY_DECORATE } from './emit/target';
import { applyToText } from './emit/text';
import { WildcardError } from './errors';
import { magicString } from './lazy';
import { markExpanded } from './project/handover';
import { type Finding, type Question, survey, type Survey, surveyAsync } from './survey';
import type { Script } from './survey/parse';
import { warningsOf } from './survey/plan';
import { mockWarnings } from './syntax/advice';
import { NodeError } from './syntax/site';
import { warn } from './warnings';

/** An error in a wildcard. Its message has the file and a code frame; hosts that draw their own take the parts. */
export class ExpansionError extends WildcardError {
  readonly reason: string;
  readonly loc: { readonly file: string; readonly line: number; readonly column: number };

  constructor(script: Script, error: NodeError) {
    super(`${script.filename}: ${script.frame(error)}`);
    const { line = 1, column = 0 } = error.node.loc?.start ?? {};
    [this.reason, this.loc] = [error.message, { file: script.filename, line, column }];
    // The fault is in the user's code, and our frames would only bury it.
    this.stack = `${this.name}: ${this.message}`;
  }
}

export interface Job extends Question {
  /** The code is for a person to keep. Otherwise each line stays where it was. */
  readonly isForReader?: boolean;
  /** The host's own way to show a warning. */
  readonly warn?: (message: string) => void;
}

export interface Written {
  readonly code: string;
  /** Part of a line was replaced, so columns have moved. */
  readonly movesColumns: boolean;
  map(): SourceMap;
}

export interface Expansion {
  /** Tell the host what was read before writing, or it will never recover from an error. */
  readonly found: Survey;
  /** Gives `undefined` where there is nothing to change, or where only the host can parse the source. */
  write(except?: readonly Finding[]): Written | undefined;
}

function write(
  job: Job,
  { findings, scripts, config, syntaxError }: Survey,
  except: readonly Finding[] = [],
): Written | undefined {
  if (!config || syntaxError !== undefined || scripts.length === 0) return undefined;
  const { filename, source, isForReader = false } = job;
  const { settings, host } = config.project;
  const babel = config.project.babel();
  const { warn: show = (message: string): void => warn(`${filename}: ${message}`) } = job;
  const say = (message: string): void => (settings.quiet ? undefined : show(message));
  const mocks = scripts.flatMap((script) => mockWarnings(script, babel.types));
  mocks.forEach(say);
  if (findings.length + mocks.length > 0) markExpanded(filename, settings, job.scene.overrides);
  if (findings.length === 0) return undefined;

  const MagicString = magicString();
  const text = new MagicString(source);
  let movesColumns = false;
  for (const script of scripts) {
    try {
      const own = findings.filter((finding) => finding.script === script && !except.includes(finding));
      for (const finding of own) if (finding.status === 'failed') throw finding.error;
      const expansions = own.filter((finding) => finding.status === 'expanded');
      expansions.flatMap((expansion) => warningsOf(expansion, script)).forEach(say);
      const { isTypeScript, isPartial } = script;
      const draft = draftOf(expansions, {
        program: script.path,
        babel,
        isTypeScript,
        hasTypes: isTypeScript || script.code.includes('@flow'),
        mayDecorate: MAY_DECORATE.test(script.code),
        isPartial: isPartial || /\.(svelte|astro)$/.test(filename),
        writesTypes: job.types === 'written',
        isAmbient: host.readsDeclarations,
        warn: say,
      });
      applyToText(text, script, draft, { isForReader, isTypeScript });
      movesColumns ||= draft.output.swaps.length > 0;
    } catch (error) {
      throw error instanceof NodeError ? new ExpansionError(script, error) : error;
    }
  }
  const map = (): SourceMap => text.generateMap({ source: filename, includeContent: true, hires: 'boundary' });
  return { code: text.toString(), movesColumns, map };
}

export function expand(job: Job): Expansion {
  const found = survey(job);
  return { found, write: (except) => write(job, found, except) };
}

export async function expandAsync(job: Job): Promise<Expansion> {
  const found = await surveyAsync(job);
  return { found, write: (except) => write(job, found, except) };
}

/** For hosts that take a map only as a comment. */
export const withInlineMap = ({ code, map }: Written): string => `${code}\n//# sourceMappingURL=${map().toUrl()}\n`;
