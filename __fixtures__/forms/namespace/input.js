import * as X from './dir/*';

export default X;
