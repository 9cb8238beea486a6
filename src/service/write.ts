// Writes the wildcards that an analysis found into the text of their source.
import type { SourceMap } from 'magic-string';
import { checkWildcard } from '../core/check';
import { createEdits } from '../core/codegen';
import type { Edits } from '../core/codegen/program';
import { findJsxFactories, HAS_MARKUP, MAY_DECORATE } from '../core/codegen/target';
import { applyToText } from '../core/codegen/text';
import type { Config } from '../core/config';
import { ExpansionError, messageOf } from '../core/errors';
import { isComponentFile, isDeclarationFile, isRelative, isScriptFile } from '../core/fs';
import { magicString } from '../core/lazy';
import type { Script } from '../core/parse/scripts';
import { NodeError } from '../core/parse/syntax';
import { warn } from '../core/warnings';
import type { Analysis, AnalyzeInput, ResolvedImport } from './analysis';
import { markExpanded } from './bridge';

export interface TransformInput extends AnalyzeInput {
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

type Say = (message: string, line: number) => void;

/** A host that shows the warning names the file itself. */
function createSay({ filename, warn: show }: TransformInput, { context }: Config): Say | undefined {
  if (context.settings.quiet) return undefined;
  return (message, line) => (show ? show(`Line ${line}: ${message}`) : warn(`${filename}:${line}: ${message}`));
}

/** The edits for those of these imports that are in a script. It gives their warnings, and throws their errors. */
export function createScriptEdits(
  input: TransformInput,
  config: Config,
  script: Script,
  imports: readonly ResolvedImport[],
  takenNames?: Set<string>,
): Edits {
  const { filename } = input;
  const { isTypeScript, isPartial } = script;
  const say = createSay(input, config);
  try {
    const own = imports.filter((resolved) => resolved.script === script);
    for (const resolved of own) if (resolved.status === 'failed') throw resolved.error;
    const expansions = own.filter((resolved) => resolved.status === 'expanded');
    for (const expansion of expansions) checkWildcard(expansion, script, say);
    return createEdits(expansions, {
      program: script.path,
      babel: config.context.babel(),
      isTypeScript,
      hasTypes: isTypeScript || script.code.includes('@flow'),
      mayDecorate: MAY_DECORATE.test(script.code),
      isPartial: isPartial || HAS_MARKUP.test(filename),
      writesTypes: input.types === 'written',
      isAmbient: isDeclarationFile(filename),
      jsxFactories: findJsxFactories(script.ast, config.options),
      takenNames,
      automocks: config.context.host.automocks,
    });
  } catch (error) {
    throw error instanceof NodeError ? placed(error, script) : error;
  }
}

export function write(
  input: TransformInput,
  { imports, scripts, config, syntaxError }: Analysis,
  except: readonly ResolvedImport[] = [],
): Written | undefined {
  if (!config) return undefined;
  const { filename, source, isForReader = false } = input;
  const { settings } = config.context;
  const say = createSay(input, config);
  if (syntaxError !== undefined) {
    // The host may have a parser that we lack, and so it is left to stop the build. Other kinds of file, such as MDX,
    // only become JavaScript later, and may reach the Babel plugin then.
    if (imports.length > 0 && (isScriptFile(filename) || isComponentFile(filename)))
      say?.(
        `Its wildcards are left as they are, since it doesn't parse. Mend it, or move them to another file.\n${messageOf(syntaxError)}`,
        imports[0]!.syntax.source.loc?.start.line ?? 1,
      );
    return undefined;
  }
  // A folder that the host loads by itself is left as it is, and the Babel plugin must leave it too.
  const leavesFolder = config.context.hostSettings.aliases?.some(
    (alias) => 'prefix' in alias && isRelative(alias.prefix),
  );
  if (imports.length > 0 || leavesFolder) markExpanded(filename, settings, input.hostContext.overrides);
  if (imports.length === 0) return undefined;

  const MagicString = magicString();
  const text = new MagicString(source);
  let movesColumns = false;
  // The scripts of a component end up in one module.
  const takenNames = new Set(scripts.length > 1 ? source.match(/[\w$]+/g) : []);
  const written = imports.filter((resolved) => !except.includes(resolved));
  for (const script of scripts) {
    const edits = createScriptEdits(input, config, script, written, takenNames);
    applyToText(text, script, edits, { isForReader, isTypeScript: script.isTypeScript });
    movesColumns ||= edits.output.nodeReplacements.length > 0;
  }
  const map = (): SourceMap => text.generateMap({ source: filename, includeContent: true, hires: 'boundary' });
  return { code: text.toString(), movesColumns, map };
}
