const path = require('node:path');
const { stripVTControlCharacters } = require('node:util');
const { hasComment, syncBarrels } = require('../../../src/project/barrels');
const { listSources } = require('../../../src/project/sources');
const { Disk } = require('../../../src/core/fs');
const { read, tree } = require('../../support/tree');

const syncAll = (root, options) =>
  syncBarrels(root, listSources(root, new Disk()).files.filter(hasComment), { writes: true, ...options });

/** Syncs a project with this barrel, checks that a second run changes nothing, and gives the barrel's text and messages. */
async function synced(barrel, files, at = 'index.ts') {
  const root = tree({ 'package.json': {} }, files, { [at]: barrel });
  const result = (await syncAll(root)).find(({ file }) => file === path.join(root, at));
  const text = read(root, at);
  expect((await syncAll(root)).filter((it) => it.change)).toEqual([]);
  return { root, text, warnings: result?.warnings, error: result?.error && stripVTControlCharacters(result.error) };
}

module.exports = { syncAll, synced };
