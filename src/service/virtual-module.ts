// Writes the virtual module of one wildcard, for our loader.
import { isDeepStrictEqual } from 'node:util';
import { listStarredNames, printFacade } from '../core/codegen/facade';
import { exportName, printVirtualModule } from '../core/codegen/virtual-module';
import { carryOptions } from '../core/config';
import { findWildcards } from '../core/parse';
import { isOnlyRead } from '../core/parse/uses';
import type { Analysis } from './analysis';
import { checkVirtualModule, findSaved } from './virtual-checks';
import { createRequester, type WildcardPayload } from './virtual-request';
import type { TransformInput } from './write';

export interface VirtualInput {
  readonly payload: WildcardPayload;
  readonly outline: Analysis;
  /** The importer as it is saved. */
  readonly importer: Analysis;
  readonly input: TransformInput;
}

/** `isBypassed` says that the bundler will take each name from its member, if Babel leaves it the imports. */
export function writeFacade(payload: WildcardPayload, { imports, config }: Analysis, isBypassed: boolean): string {
  const { importer, output } = config!.context;
  const { module } = createRequester(importer, payload.extension)(payload);
  const [resolved] = imports;
  const hasSameOptions = isDeepStrictEqual(carryOptions(config!.options).uncarried, payload.uncarried);
  if (resolved?.status !== 'expanded' || !hasSameOptions || (isBypassed && !output.commonJs))
    return printFacade(module, undefined);
  const isStar = resolved.syntax.node.type === 'ExportAllDeclaration';
  const names = isStar ? listStarredNames(resolved, importer) : payload.wanted?.map((_, at) => exportName(at));
  return printFacade(module, names);
}

export function writeVirtualModule({ payload, outline, importer, input }: VirtualInput): string {
  if (outline.syntaxError) throw outline.syntaxError;
  const { context } = outline.config!;
  const { wanted = [], isScript = false, extension } = payload;
  const babel = context.babel();
  const script = outline.scripts[0]!;
  const requestFor = createRequester(input.filename, extension);
  const target = {
    program: script.path,
    babel,
    wanted,
    isScript,
    requestFor: (code: string) => requestFor({ code }).module,
  };
  const resolved = outline.imports[0];
  if (!resolved) return printVirtualModule(findWildcards(script, babel.types, context)[0]!, target);
  checkVirtualModule(resolved, wanted, importer, input);

  // What `require` gives can be assigned to, which takes a helper unless the importer only reads it.
  const calls = findSaved(resolved.syntax, importer).flatMap(({ path }) => path ?? []);
  const call = calls.find((path) => !isOnlyRead(path, resolved.values[0]!)) ?? calls[0];
  return printVirtualModule({ ...resolved, path: resolved.path && (call ?? resolved.path) }, target);
}
