// Input just below and just past each limit. The tests check how each ends, and the benchmark times it.
const fs = require('node:fs');
const path = require('node:path');

function put(root, name, content = '') {
  fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
  fs.writeFileSync(path.join(root, name), content);
}

const grow = {
  files(root, count, textOf = () => '') {
    for (let at = 0; at < count; at++) put(root, `d/f${at % 100}/icon-${at}.js`, textOf(at));
  },
  /** Each folder links twice to the next. */
  ladder(root, rungs) {
    for (let at = 0; at <= rungs; at++) fs.mkdirSync(path.join(root, `r${at}`));
    for (let at = 0; at < rungs; at++)
      for (const name of ['a', 'b']) fs.symlinkSync(`../r${at + 1}`, path.join(root, `r${at}/${name}`));
  },
};

const one = (name, content) => (root) => put(root, name, content?.());
const list = (length) => `{${Array.from({ length }, (_, at) => at.toString(36))}}`;
const padded = (length) => `./d/{a,${'b'.repeat(length - 8)}}`;
const nested = (depth) => `./d/${'+('.repeat(depth)}a${')'.repeat(depth)}b`;
const LONG = `d/${'a'.repeat(200)}.js`;
const many = (root) => Array.from({ length: 200 }, (_, at) => put(root, `d/${'a'.repeat(200)}${at}.js`));

/** Its name, the specifier, how to plant its tree, and the number of files matched or else the error. */
const cases = [
  ['4,096 characters of pattern', padded(4096), one('d/a.js'), 1],
  ['4,097 characters of pattern', padded(4097), one('d/a.js'), /4,096 characters/],
  ['1,000 brace alternatives', `./d/${list(1000)}`, one('d/a.js'), 1],
  ['1,001 brace alternatives', `./d/${list(1001)}`, one('d/a.js'), /1,000 brace alternatives/],
  ['a billion alternatives in a range', './d/{1..999999999}*', one('d/a.js'), /1,000 brace alternatives/],
  ['64 folder levels', './d/**', one(`d/${'x/'.repeat(64)}a.js`), 1],
  ['65 folder levels', './d/**', one(`d/${'x/'.repeat(65)}a.js`), /64 folder levels/],
  ['16 MiB of text', './d/*.txt?load=text', one('d/a.txt', () => 'x'.repeat(2 ** 24)), 1],
  ['16 MiB of text, and a byte', './d/*.txt?load=text', one('d/a.txt', () => 'x'.repeat(2 ** 24 + 1)), /16 MiB/],
  ['twenty *a against a 200-character name', `./d/${'*a'.repeat(20)}b`, one(LONG), 0],
  ['the same, as an exclusion', `./d/*?exclude=${'*a'.repeat(20)}b`, one(LONG), 1],
  ['nested extglobs', './d/+(+(+(a|aa)|*(a))|!(b))b', one(LONG), 0],
  ['64 nested extglobs', nested(64), one(LONG), 0],
  ['65 nested extglobs', nested(65), one(LONG), /64 nested extglobs/],
  ['64 nested extglobs against 200 long names', nested(64), many, /50,000,000 steps/],
  ['999 nested brace lists', `./d/${'{b,'.repeat(999)}a${'}'.repeat(999)}`, one('d/a.js'), 1],
  [
    '30 folders that each link twice to the next',
    './r0/**',
    (root) => grow.ladder(root, 30),
    /100,000 folders.*maxFiles/,
  ],
];

module.exports = { cases, grow };
