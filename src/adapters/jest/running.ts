import { withSlashes } from '../../core/fs';
import { load } from '../../service';

/** The copies of one of Jest's packages that this process has loaded. Resolving its name might lead to another copy. */
export function findRunning<Exports>(name: string): Exports[] {
  // Jest 27 calls the main file of @jest/core jest.js.
  const mainFile = new RegExp(`/${name}/build/(index|jest)\\.js$`);
  const files = Object.keys(load.cache).filter((file) => mainFile.test(withSlashes(file)));
  return files.map((file) => load.cache[file]!.exports);
}
