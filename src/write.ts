// Writes a survey's findings into the text of their source.
import type { SourceMap } from 'magic-string';
import { draftOf } from './emit';
import { HAS_MARKUP, MAY_DECORATE } from './emit/target';
import { applyToText } from './emit/text';
import { ExpansionError } from './errors';
import { magicString } from './lazy';
import { markExpanded } from './project/handover';
import type { Finding, Question, Survey } from './survey';
import type { Script } from './survey/parse';
import { warningsOf } from './survey/plan';
import { mockWarnings } from './syntax/advice';
import { NodeError } from './syntax/site';
import { warn } from './warnings';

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

function placed(error: NodeError, script: Script): ExpansionError {
  const { line = 1, column = 0 } = error.node.loc?.start ?? {};
  return new ExpansionError(error.message, { file: script.filename, line, column }, script.frame(error));
}

export function write(
  job: Job,
  { findings, scripts, config, syntaxError }: Survey,
  except: readonly Finding[] = [],
): Written | undefined {
  if (!config || syntaxError !== undefined) return undefined;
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
        isPartial: isPartial || HAS_MARKUP.test(filename),
        writesTypes: job.types === 'written',
        isAmbient: host.readsDeclarations,
        warn: say,
      });
      applyToText(text, script, draft, { isForReader, isTypeScript });
      movesColumns ||= draft.output.swaps.length > 0;
    } catch (error) {
      throw error instanceof NodeError ? placed(error, script) : error;
    }
  }
  const map = (): SourceMap => text.generateMap({ source: filename, includeContent: true, hires: 'boundary' });
  return { code: text.toString(), movesColumns, map };
}
