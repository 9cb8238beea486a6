// Barrels are a stored format. In the fixture, `written` and `grown` are the output of version 8.1.0, and must not be edited.
const { read, write } = require('../../support/tree');
const { syncAll, synced } = require('./support');

test.each(Object.entries(require('./written-by-8.1.json')))(
  'the barrel "%s" stays byte for byte, and grows in the same way',
  async (_, { at, files, written, added, grown }) => {
    const { root, ...result } = await synced(written.join(''), files, at);
    expect(result).toEqual({ text: written.join(''), warnings: [] });
    await syncAll(write(root, added));
    expect(read(root, at)).toBe(grown.join(''));
  },
);
