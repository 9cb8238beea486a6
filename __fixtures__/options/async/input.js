import * as X from './dir/*?load=async';

export default X.B();
