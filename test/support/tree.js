// Throwaway folders.
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');

const made = [];
afterAll(() => made.splice(0).forEach((root) => fs.rmSync(root, { recursive: true, force: true, maxRetries: 3 })));

/** A module that notes that it loaded, and exports its own name as `default` and as `id`. */
function standardModule(name) {
  const literal = JSON.stringify(name);
  return `(globalThis.loaded ??= []).push(${literal}); export default ${literal}; export const id = ${literal};`;
}

/** Each item is the name of a standard module, or `{ name: text | bytes | { link } | JSON }`. */
function filesOf(...items) {
  const named = items.flat(2).map((item) => (typeof item === 'string' ? { [item]: standardModule(item) } : item));
  return Object.assign({}, ...named);
}

function write(root, ...items) {
  for (const [name, content] of Object.entries(filesOf(...items))) {
    const file = path.join(root, name);
    fs.mkdirSync(name.endsWith('/') ? file : path.dirname(file), { recursive: true });
    if (name.endsWith('/')) continue;
    if (typeof content.link === 'string') fs.symlinkSync(content.link, file);
    else
      fs.writeFileSync(
        file,
        typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
      );
  }
  return root;
}

function tree(...items) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'wildcard-')));
  made.push(root);
  return write(root, ...items);
}

const remove = (root, name) => fs.rmSync(path.join(root, name), { recursive: true });
const rename = (root, from, to) => fs.renameSync(path.join(root, from), path.join(root, to));
const read = (root, name) => fs.readFileSync(path.join(root, name), 'utf8');

module.exports = { filesOf, read, remove, rename, tree, write };
