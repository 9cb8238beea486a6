// @babel/register, with Node's conditions and module folders passed on to the plugin.
import type { TransformOptions } from '@babel/core';
import { callerWith } from '../../core/config';
import { load, resolveFrom } from '../../service';
import { nodePath, userConditions } from '../node/settings';

const HOST_SETTINGS = { conditions: ['node', 'require', ...userConditions()], modules: nodePath() };
const upstream = load(resolveFrom('@babel/register', process.cwd()));

/** Takes the options of @babel/register. Loading this module calls it once with none, as loading that one does. */
function register(options: object = {}): void {
  const caller = callerWith(HOST_SETTINGS, { name: '@babel/register', ...(options as TransformOptions).caller });
  (upstream.default ?? upstream)({ ...options, caller });
}

register.revert = (): void => upstream.revert();
register.default = register;
// Node finds the named exports of a CommonJS file by this very form.
module.exports.revert = register.revert;
register();

export = register;
