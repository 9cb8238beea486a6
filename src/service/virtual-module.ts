// Writes the virtual module of one wildcard, for our loader.
import { listStarredNames, printFacade } from '../core/codegen/facade';
import { findJsxFactories } from '../core/codegen/target';
import { exportName, printVirtualModule } from '../core/codegen/virtual-module';
import { WildcardError } from '../core/errors';
import { findWildcards } from '../core/parse';
import { isOnlyRead } from '../core/parse/uses';
import type { Analysis } from './analysis';
import { createRequester, type WildcardPayload } from './virtual-request';
import { createScriptEdits, type TransformInput } from './write';

export interface VirtualInput {
  readonly payload: WildcardPayload;
  readonly outline: Analysis;
  /** The importer as it is saved. Only that has the lines for an error or a warning to point at. */
  readonly importer: Analysis;
  readonly input: TransformInput;
}

/** `isJoined` says that the bundler will put the importer and its virtual module in one scope. */
export function writeFacade(payload: WildcardPayload, { imports, config }: Analysis, isJoined: boolean): string {
  const { importer, output } = config!.context;
  const { module } = createRequester(importer, payload.extension)(payload);
  const [resolved] = imports;
  if (resolved?.status !== 'expanded' || (isJoined && !output.commonJs)) return printFacade(module, undefined);
  const isStar = resolved.syntax.node.type === 'ExportAllDeclaration';
  const names = isStar ? listStarredNames(resolved, importer) : payload.wanted?.map((_, at) => exportName(at));
  return printFacade(module, names);
}

export function writeVirtualModule({ payload, outline, importer, input }: VirtualInput): string {
  if (outline.syntaxError) throw outline.syntaxError;
  const { context, options } = outline.config!;
  const babel = context.babel();
  const script = outline.scripts[0]!;
  const [resolved] = outline.imports;
  const found = resolved ?? findWildcards(script, babel.types, context)[0]!;
  const { specifier, node } = found.syntax;

  // Each wildcard's module speaks for that wildcard, but two `export *` may clash.
  const isStar = node.type === 'ExportAllDeclaration';
  const saved = importer.syntaxError
    ? []
    : importer.imports.filter(
        ({ syntax }) => syntax.specifier === specifier || (isStar && syntax.node.type === 'ExportAllDeclaration'),
      );
  for (const part of importer.scripts) createScriptEdits(input, importer.config!, part, saved);
  if (resolved?.status === 'failed') throw new WildcardError(`${input.filename}: ${resolved.error.message}`);

  // What `require` gives can be assigned to, which takes a helper unless the importer only reads it.
  const calls = saved.flatMap(({ path }) => path ?? []);
  const path = found.path && resolved && (calls.find((call) => !isOnlyRead(call, resolved.values[0]!)) ?? calls[0]);
  const requestFor = createRequester(input.filename, payload.extension);
  return printVirtualModule(
    { syntax: found.syntax, path: path ?? found.path, values: resolved?.values },
    {
      program: script.path,
      babel,
      isTypeScript: false,
      hasTypes: false,
      mayDecorate: false,
      isPartial: false,
      jsxFactories: findJsxFactories(script.ast, options),
      warn: () => undefined,
      wanted: payload.wanted ?? [],
      isScript: payload.isScript ?? false,
      requestFor: (code) => requestFor({ code }).module,
    },
  );
}
