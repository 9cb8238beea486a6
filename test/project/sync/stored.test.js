// Lists are a stored format. In the fixture, `written` and `grown` are the output of version 8.1.0, and must not be edited.
const { read, write } = require('../../support/tree');
const { syncAll, synced, YES } = require('./support');

/** A line that is commented out leaves its file out, under a form too. */
function withoutCommentedOut(lines) {
  return lines.filter((line) => !lines.includes(`// ${line}`));
}

test.each(Object.entries(require('./written-by-8.1.json')))(
  'the list "%s" stays byte for byte, and grows in the same way',
  async (_, { at, files, written, added, grown }) => {
    const { root, ...result } = await synced(written.join(''), files, at);
    expect(result).toEqual({ text: written.join(''), questions: [], warnings: [] });
    await syncAll(write(root, added), YES);
    expect(read(root, at)).toBe(withoutCommentedOut(grown).join(''));
  },
);
