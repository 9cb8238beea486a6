// Node's `load` hook, in both its forms. On Node 20, this file is also loaded by itself, in the hooks' own thread.
import { fileURLToPath } from 'node:url';
import { TextDecoder } from 'node:util';
import type { Settings } from '../../core/options';
import { Service, type TransformInput, withInlineMap, type Written } from '../../service';
import { nodePath, userConditions } from './settings';

interface Loaded {
  readonly format?: string | null;
  readonly source?: string | ArrayBuffer | NodeJS.TypedArray | null;
}

const CONDITIONS = ['node', ...userConditions()];
// Node doesn't say when a program has finished loading, and to check a whole folder for each importer is too slow.
const service = new Service({ mayBeLate: true });
let overrides: Settings = {};
/** True while a file is being transformed, since Babel and its config then load through these same hooks. */
let isBusy = false;

export function initialize(settings: Settings): void {
  overrides = settings;
}

function toInput(url: string, { format, source }: Loaded): TransformInput | undefined {
  if (
    isBusy ||
    !source ||
    !url.startsWith('file:') ||
    url.includes('/node_modules/') ||
    /json|wasm|addon|text|bytes/.test(format ?? '')
  )
    return undefined;
  const text = typeof source === 'string' ? source : new TextDecoder().decode(source);
  const isModule = format?.startsWith('module') ? true : format?.startsWith('commonjs') ? false : undefined;
  const conditions = [...CONDITIONS, isModule === false ? 'require' : 'import'];
  const hostContext = { host: 'node', isModule, conditions, modules: isModule === false ? nodePath() : [], overrides };
  return { source: text, filename: fileURLToPath(url), hostContext };
}

/** A compiler that ran first, such as tsx, has left a map, which still serves since no line moves. */
function withCode(loaded: Loaded, written: Written | undefined): Loaded {
  if (!written) return loaded;
  return { ...loaded, source: /^\/\/# sourceMappingURL=/m.test(written.code) ? written.code : withInlineMap(written) };
}

export function loadSync(url: string, context: object, next: (url: string, context: object) => Loaded): Loaded {
  const loaded = next(url, context);
  const input = toInput(url, loaded);
  if (!input) return loaded;
  isBusy = true;
  try {
    return withCode(loaded, service.transform(input).write());
  } finally {
    isBusy = false;
  }
}

export async function load(
  url: string,
  context: object,
  next: (url: string, context: object) => Promise<Loaded>,
): Promise<Loaded> {
  const loaded = await next(url, context);
  const input = /[\\/](babel\.config|\.babelrc)\.\w+($|\?)/.test(url) ? undefined : toInput(url, loaded);
  return input ? withCode(loaded, (await service.transformAsync(input)).write()) : loaded;
}
