// How soon a service sees a change that no single import would: a second file that starts to export the same name.
const path = require('node:path');
const { setTimeout: pause } = require('node:timers/promises');
const { listMembers, Service } = require('../../src/service');
const { babel, compile } = require('../support/compile');
const { remove, tree, write } = require('../support/tree');

const SOURCE = `import { x } from './ui/*?shape=merge';`;
const project = () => tree({ 'package.json': {}, 'ui/a.js': 'export const x = 1;', 'ui/b.js': '' });
const addClash = (root) => write(root, { 'ui/b.js': 'export const x = 2;' });
const inputFor = (root) => ({ source: SOURCE, filename: path.join(root, 'main.js'), babel, hostContext: {} });
const statusIn = (root, service) => service.analyze(inputFor(root)).imports[0].status;

test('with no signal from its host, it sees the change at once', () => {
  const [root, service] = [project(), new Service()];
  expect([statusIn(root, service), statusIn(addClash(root), service)]).toEqual(['expanded', 'failed']);
});

test('with a signal, it sees the change in the next build', () => {
  const [root, service] = [project(), new Service()];
  service.invalidate();
  expect(statusIn(root, service)).toBe('expanded');
  addClash(root);
  service.invalidate();
  expect(statusIn(root, service)).toBe('failed');
});

test('where it may be late, it sees the change after a second', async () => {
  const [root, service] = [project(), new Service({ mayBeLate: true })];
  expect(statusIn(root, service)).toBe('expanded');
  addClash(root);
  await pause(1050);
  expect(statusIn(root, service)).toBe('failed');
});

test('two services share nothing', () => {
  const root = project();
  const [one, other] = [new Service(), new Service()].map((service) => service.analyze(inputFor(root)));
  expect(one.imports[0].wildcard.scanned.index).not.toBe(other.imports[0].wildcard.scanned.index);
});

test('its signal reaches a Babel plugin beside it', () => {
  const root = project();
  expect(compile(SOURCE, { root })).toContain('./ui/a');
  addClash(root);
  new Service().invalidate();
  expect(() => compile(SOURCE, { root })).toThrow('both export "x"');
});

test('it tells an importer when its matches change, and not when a body does, or once it is closed', () => {
  const [root, service, onStale] = [project(), new Service({ settleMs: 0 }), jest.fn()];
  const reanalyze = () => service.analyze(inputFor(root));
  const { digest, dependencies } = reanalyze();
  service.watch('main', { digest, dependencies, reanalyze, onStale });
  const callsAfter = (change, file) => {
    change();
    service.invalidate(path.join(root, file));
    return onStale.mock.calls.length;
  };
  expect(callsAfter(() => write(root, { 'ui/a.js': 'export const x = 11;' }), 'ui/a.js')).toBe(0);
  expect(callsAfter(() => addClash(root), 'ui/b.js')).toBe(1);
  service.close();
  expect(callsAfter(() => remove(root, 'ui/a.js'), 'ui/a.js')).toBe(1);
});

test.each(['main.js', 'ui/main.js'])(
  'with nothing selected in %s, its index covers what is listed later',
  (importer) => {
    const [root, service] = [tree({ 'package.json': {}, 'ui/user/model.js': '' }), new Service()];
    const input = { ...inputFor(root), source: `import '/ui/*/model.js';`, filename: path.join(root, importer) };
    const [resolved] = service.analyze({ ...input, hostContext: { root }, selectsNothing: true }).imports;
    listMembers(resolved);
    write(root, 'ui/user/model.js');
    service.invalidate();
    expect(resolved.wildcard.scanned.index.isCurrent()).toBe(false);
  },
);
