const fs = require('node:fs');
const path = require('node:path');
const { stripVTControlCharacters } = require('node:util');
const { hasComment, syncLists } = require('../../../src/project/lists');
const { listSources } = require('../../../src/project/sources');
const { planSync } = require('../../../src/project/sync');
const { Disk } = require('../../../src/core/fs');
const { read, tree } = require('../../support/tree');

/** A person says yes to every question. */
const YES = { plan: (input) => planSync(input, { isAgreed: () => true }) };

const syncAll = (root, options) =>
  syncLists(root, listSources(root, new Disk()).files.filter(hasComment), { writes: true, ...options });

/** Syncs a project with this list, checks that a second run changes nothing, and gives the list's text and messages. */
async function synced(list, files, at = 'index.ts', options = {}) {
  const root = tree({ 'package.json': {} }, files, { [at]: list });
  const result = (await syncAll(root, options)).find(({ file }) => file === path.join(root, at));
  const text = read(root, at);
  expect((await syncAll(root)).filter((it) => it.change)).toEqual([]);
  const questions = result?.questions?.map(({ member }) => member.module.path);
  return {
    root,
    text,
    questions,
    warnings: result?.warnings,
    error: result?.error && stripVTControlCharacters(result.error),
  };
}

/** In `marked`, «» is what is to be added and ‹› what is to go. Every other byte must stay. */
async function expectSynced(marked, files, at, options) {
  const { text, error, questions = [] } = await synced(marked.replace(/«[^»]*»|[‹›]/g, ''), files, at, options);
  expect({ text, error, questions }).toEqual({ text: marked.replace(/‹[^›]*›|[«»]/g, ''), questions: [] });
}

async function expectRefused(list, files, message, at = 'index.ts') {
  const { root, error } = await synced(list, files, at);
  expect([error, fs.readFileSync(path.join(root, at))]).toEqual([expect.stringMatching(message), Buffer.from(list)]);
}

const MERGE = `// @wildcard export * from './*?shape=merge'\n`;
const KEYED = `// @wildcard export * from './*'\n`;
const PLAIN = `// @wildcard './*'\n`;

/** Files that each export one constant, named as the file is. */
const named = (...names) =>
  Object.fromEntries(names.map((name) => [name, `export const ${path.parse(name).name.replace(/\W/g, '_')} = 1;`]));

module.exports = { expectRefused, expectSynced, KEYED, MERGE, named, PLAIN, syncAll, synced, YES };
