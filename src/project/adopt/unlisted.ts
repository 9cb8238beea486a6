// Of the files that a list leaves out, those that it may have forgotten. One that other code imports is a helper.
import path from 'node:path';
import { importName, realPath } from '../../core/fs';
import { isTest } from '../../core/resolve/files/unmeant';
import { ImportGraph } from '../import-graph';
import type { FoundList } from './lists';

/** `button`, for ./button/index.js and for button.test.tsx. */
const nameOf = (file: string): string => path.basename(importName(file)).replace(/(?<=.)\..*/s, '');

export function listForgotten(lists: readonly FoundList[], root: string, sources: readonly string[]): string[] {
  const unlisted = new Set(lists.flatMap((found) => found.unlisted));
  const names = new Set([...unlisted].map(nameOf));
  const graph = new ImportGraph(root, new Map());
  const imported = (unlisted.size > 0 ? sources : []).flatMap((source) => {
    // A file's own test says nothing of whether it is a helper.
    const ownName = isTest(source) ? nameOf(source) : undefined;
    return graph.readImports(source, (specifier) => names.has(nameOf(specifier)) && nameOf(specifier) !== ownName);
  });
  const helpers = new Set(imported.map(realPath));
  const inSiblingList = new Set(
    lists.flatMap(({ list, folder }) => list.listed.map(({ owner }) => `${folder}\0${owner.file}`)),
  );
  const forgotten = lists.flatMap(({ unlisted: own, folder }) =>
    own.filter((file) => !helpers.has(file) || inSiblingList.has(`${folder}\0${file}`)),
  );
  return [...new Set(forgotten)];
}
