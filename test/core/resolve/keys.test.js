const { keys, members } = require('../../support/compile');

test.each([
  ['XMLParser', 'XMLParser xmlParser xml_parser xml-parser XML_PARSER'],
  ['user-DTO', 'UserDTO userDTO user_dto user-dto USER_DTO'],
  ['userID', 'UserID userID user_id user-id USER_ID'],
  ['sec_1_column', 'Sec1Column sec1Column sec_1_column sec-1-column SEC_1_COLUMN'],
  ['.a.view', 'AView aView a_view a-view A_VIEW'],
  ['über-uns', 'ÜberUns überUns über_uns über-uns ÜBER_UNS'],
  ['cafe\u0301', 'Café café café café CAFÉ'],
  ['हिन्दी', 'हिन्दी हिन्दी हिन्दी हिन्दी हिन्दी'],
  ['$_', '$_ $_ $_ $_ $_'],
])('%s.js is %s', (name, expected) => {
  const spelt = ['pascal', 'camel', 'snake', 'kebab', 'constant'].flatMap((style) =>
    keys(`./d/*?case=${style}`, { files: [`d/${name}.js`] }),
  );
  expect(spelt.join(' ')).toBe(expected);
});

test('names on Object.prototype are ordinary keys', () => {
  const object = members('./d/*?case=none', { files: ['d/__proto__.js', 'd/constructor.js'] });
  expect(Object.entries(object)).toEqual([
    ['__proto__', './d/__proto__.js'],
    ['constructor', './d/constructor.js'],
  ]);
});

test.each([
  ['./d/*/index.js', { X: './d/x/index.js' }],
  ['./d/*/lib/*', { X: { A: './d/x/lib/a.js' } }],
  ['./d/**/lib/*', { X: { Lib: { A: './d/x/lib/a.js' } } }],
  ['./d/{x/lib,y}/*', { X: { Lib: { A: './d/x/lib/a.js' } }, Y: { Id: './d/y/[id].js' } }],
  ['./d/{x,y}/index', { X: './d/x/index.js' }],
  ['./d/*/[id].js', { Y: './d/y/[id].js' }],
  ['./d/[xz]/*', { X: { Index: './d/x/index.js' } }],
])('%s has one level for each wildcard segment', (pattern, expected) => {
  expect(members(pattern, { files: ['d/x/index.js', 'd/x/lib/a.js', 'd/y/[id].js'] })).toEqual(expected);
});

test.each([
  ['shape=flat', 'BlogFooter'],
  ['shape=flat&case=camel', 'blogFooter'],
  ['shape=flat&case=none', 'blog/footer'],
  ['shape=name', 'Footer'],
  ['shape=name&extInKey', 'FooterJs'],
  ['shape=path', './dir/blog/footer.js'],
])('%s gives %s', (query, key) => expect(keys(`./dir/**?${query}`, { files: ['dir/blog/footer.js'] })).toEqual([key]));

test('`rename` has the last word, on folders too', () => {
  const rename = (key, file) => `${key}:${file.relativePath}:${file.name}:${file.isDirectory}`;
  expect(members('./d/**', { files: ['d/x/a.js'], options: { rename } })).toEqual({
    'X:x:x:true': { 'A:x/a.js:a.js:false': './d/x/a.js' },
  });
});

test("version 7's names work, and yield to the new ones", () => {
  const keyWith = (options) => keys('./d/*', { files: ['d/my-file.js'], options })[0];
  const configs = [
    { useCamelCase: true },
    { useCamelCase: true, noModifyCase: true },
    { useCamelCase: false },
    { useCamelCase: true, case: 'snake' },
  ];
  expect(configs.map(keyWith)).toEqual(['myFile', 'my-file', 'MyFile', 'my_file']);
});
