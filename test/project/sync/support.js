const fs = require('node:fs');
const path = require('node:path');
const { stripVTControlCharacters } = require('node:util');
const { hasComment, syncLists } = require('../../../src/project/lists');
const { listSources } = require('../../../src/project/sources');
const { Disk } = require('../../../src/core/fs');
const { read, tree } = require('../../support/tree');

const syncAll = (root, options) =>
  syncLists(root, listSources(root, new Disk()).files.filter(hasComment), { writes: true, ...options });

/** Syncs a project with this barrel, checks that a second run changes nothing, and gives the barrel's text and messages. */
async function synced(barrel, files, at = 'index.ts') {
  const root = tree({ 'package.json': {} }, files, { [at]: barrel });
  const result = (await syncAll(root)).find(({ file }) => file === path.join(root, at));
  const text = read(root, at);
  expect((await syncAll(root)).filter((it) => it.change)).toEqual([]);
  return { root, text, warnings: result?.warnings, error: result?.error && stripVTControlCharacters(result.error) };
}

/** In `marked`, «» is what is to be added and ‹› what is to go. Every other byte must stay. */
async function expectSynced(marked, files, at) {
  const { text, error } = await synced(marked.replace(/«[^»]*»|[‹›]/g, ''), files, at);
  expect({ text, error }).toEqual({ text: marked.replace(/‹[^›]*›|[«»]/g, '') });
}

async function expectRefused(barrel, files, message, at = 'index.ts') {
  const { root, error } = await synced(barrel, files, at);
  expect([error, fs.readFileSync(path.join(root, at))]).toEqual([expect.stringMatching(message), Buffer.from(barrel)]);
}

const MERGE = `// @wildcard export * from './*?shape=merge'\n`;
const KEYED = `// @wildcard export * from './*'\n`;
const PLAIN = `// @wildcard './*'\n`;

/** Files that each export one constant, named as the file is. */
const named = (...names) =>
  Object.fromEntries(names.map((name) => [name, `export const ${path.parse(name).name.replace(/\W/g, '_')} = 1;`]));

module.exports = { expectRefused, expectSynced, KEYED, MERGE, named, PLAIN, syncAll, synced };
