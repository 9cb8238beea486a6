// Node's `load` hook, in both its forms. On Node 20, this file is also loaded by itself, in the hooks' own thread.
import { fileURLToPath } from 'node:url';
import type { MessagePort } from 'node:worker_threads';
import { ignoreAnyError } from '../../core/errors';
import { decode, DependencyQueue, touch } from '../../core/fs';
import type { Settings } from '../../core/options';
import { type Analysis, Service, type TransformInput, type TransformResult, withInlineMap } from '../../service';
import { nodePath, userConditions } from './settings';
import { IS_WATCHED, pathsToWatch } from './watch';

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

/** Takes the paths for `node --watch` to the main thread, which alone can reach the parent. */
let watchPort: MessagePort | undefined;
const queue = new DependencyQueue();
/** A program that is busy until it exits gives our watcher no turn, so each importer is checked once more. */
const lastChecks = new Map<string, () => void>();
if (IS_WATCHED) process.once('exit', checkOnceMore);

function checkOnceMore(): void {
  service.invalidate();
  for (const check of lastChecks.values()) ignoreAnyError(check);
}

export function initialize({ settings, port }: { settings: Settings; port?: MessagePort }): void {
  overrides = settings;
  watchPort = port;
}

function whileBusy<Result>(task: () => Result): Result {
  const wasBusy = isBusy;
  isBusy = true;
  try {
    return task();
  } finally {
    isBusy = wasBusy;
  }
}

function follow(input: TransformInput, { digest, dependencies }: Analysis): void {
  watchPort?.postMessage(pathsToWatch(queue.take(dependencies)));
  const reanalyze = (): Analysis => whileBusy(() => service.analyze(input));
  const onStale = (): void => touch(input.filename);
  service.watch(input.filename, { digest, dependencies, reanalyze, onStale });
  lastChecks.set(input.filename, () => reanalyze().digest !== digest && onStale());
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
  const text = typeof source === 'string' ? source : decode(source);
  const isModule = format?.startsWith('module') ? true : format?.startsWith('commonjs') ? false : undefined;
  const conditions = [...CONDITIONS, isModule === false ? 'require' : 'import'];
  const hostContext = { host: 'node', isModule, conditions, modules: isModule === false ? nodePath() : [], overrides };
  return { source: text, filename: fileURLToPath(url), hostContext };
}

function withCode(loaded: Loaded, input: TransformInput, { found, write }: TransformResult): Loaded {
  if (IS_WATCHED && found.digest) follow(input, found);
  const written = write();
  if (!written) return loaded;
  // A compiler that ran first, such as tsx, has left a map, which still serves since no line moves.
  return { ...loaded, source: /^\/\/# sourceMappingURL=/m.test(written.code) ? written.code : withInlineMap(written) };
}

export function loadSync(url: string, context: object, next: (url: string, context: object) => Loaded): Loaded {
  const loaded = next(url, context);
  const input = toInput(url, loaded);
  return input ? whileBusy(() => withCode(loaded, input, service.transform(input))) : loaded;
}

export async function load(
  url: string,
  context: object,
  next: (url: string, context: object) => Promise<Loaded>,
): Promise<Loaded> {
  const loaded = await next(url, context);
  const input = /[\\/](babel\.config|\.babelrc)\.\w+($|\?)/.test(url) ? undefined : toInput(url, loaded);
  return input ? withCode(loaded, input, await service.transformAsync(input)) : loaded;
}
