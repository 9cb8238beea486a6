import { A, B as C } from './dir/*';

export default [A, C];
