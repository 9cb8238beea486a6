// Writes a survey's findings into the text of their source.
import type { SourceMap } from 'magic-string';
import { isComponentFile, isDeclarationFile, isScriptFile } from './disk/paths';
import { draftOf } from './emit';
import { findJsxFactories, HAS_MARKUP, MAY_DECORATE } from './emit/target';
import { applyToText } from './emit/text';
import { ExpansionError, messageOf } from './errors';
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
  if (!config) return undefined;
  const { filename, source, isForReader = false } = job;
  const { settings } = config.project;
  const babel = config.project.babel();
  const { warn: show = (message: string): void => warn(`${filename}: ${message}`) } = job;
  const say = (message: string): void => (settings.quiet ? undefined : show(message));
  if (syntaxError !== undefined) {
    // The host may have a parser that we lack, and so it is left to stop the build. Other kinds of file, such as MDX,
    // only become JavaScript later, and may reach the Babel plugin then.
    if (findings.length > 0 && (isScriptFile(filename) || isComponentFile(filename)))
      say(
        `Its wildcards are left as they are, since it doesn't parse. Mend it, or move them to another file.\n${messageOf(syntaxError)}`,
      );
    return undefined;
  }
  const mocks = scripts.flatMap((script) => mockWarnings(script, babel.types));
  mocks.forEach(say);
  if (findings.length + mocks.length > 0) markExpanded(filename, settings, job.scene.overrides);
  if (findings.length === 0) return undefined;

  const MagicString = magicString();
  const text = new MagicString(source);
  let movesColumns = false;
  // The scripts of a component end up in one module.
  const takenNames = new Set(scripts.length > 1 ? source.match(/[\w$]+/g) : []);
  for (const script of scripts) {
    try {
      const own = findings.filter((finding) => finding.script === script && !except.includes(finding));
      for (const finding of own) if (finding.status === 'failed') throw finding.error;
      const expansions = own.filter((finding) => finding.status === 'expanded');
      expansions.flatMap((expansion) => warningsOf(expansion, script, filename)).forEach(say);
      const { isTypeScript, isPartial } = script;
      const draft = draftOf(expansions, {
        program: script.path,
        babel,
        isTypeScript,
        hasTypes: isTypeScript || script.code.includes('@flow'),
        mayDecorate: MAY_DECORATE.test(script.code),
        isPartial: isPartial || HAS_MARKUP.test(filename),
        writesTypes: job.types === 'written',
        isAmbient: isDeclarationFile(filename),
        jsxFactories: findJsxFactories(script.ast, config.options),
        takenNames,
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
