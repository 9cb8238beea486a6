const { win32 } = require('node:path');
const { placeOf } = require('../../../src/core/resolve/base/aliases');
const { isInside, relativeFrom, relativePath, upwards } = require('../../../src/core/fs/paths');

test.each([
  ['C:\\app\\src', 'C:\\app\\src\\dir', './dir'],
  ['C:\\app\\src', 'c:\\app\\lib\\dir', '../lib/dir'],
  ['C:\\app', 'C:\\app', '.'],
  ['C:\\app', 'C:\\app\\..dots', './..dots'],
  ['\\\\server\\share\\app', '\\\\server\\share\\lib', '../lib'],
])('from %s, %s is %s', (from, target, expected) => expect(relativePath(from, target, win32)).toBe(expected));

test("a member's path is moved to another folder with slashes", () => {
  const moved = relativeFrom('C:\\app\\.wildcard\\modules', 'C:\\app\\src', win32);
  expect(['./a.js', './dir/b.js', '../lib/c.js', '../.wildcard/modules/d.js'].map(moved)).toEqual([
    '../../src/a.js',
    '../../src/dir/b.js',
    '../../lib/c.js',
    './d.js',
  ]);
});

test('another drive is an error, never an absolute path', () => {
  expect(() => relativePath('C:\\app', 'D:\\lib', win32)).toThrow(/one drive/);
  expect(isInside('C:\\app', 'D:\\app\\x', win32)).toBe(false);
  expect(isInside('C:\\app', 'c:\\app\\x', win32)).toBe(true);
});

test.each([
  ['C:\\app (v2)\\src/views/*', { from: 'C:\\app (v2)', pattern: 'src/views/*' }],
  ['.\\src/views/*/', { from: 'C:\\app (v2)', pattern: 'src/views/*/' }],
  ['D:\\lib/*', { from: 'D:\\', pattern: 'lib/*' }],
  ['kit/*', { from: undefined, pattern: 'kit/*' }],
])('the alias target %s becomes a pattern with slashes', (target, place) =>
  expect(placeOf(target, 'C:\\app (v2)', win32)).toEqual(place),
);

test('a search upwards ends at the drive', () =>
  expect([...upwards('C:\\a\\b', win32)]).toEqual(['C:\\a\\b', 'C:\\a', 'C:\\']));
