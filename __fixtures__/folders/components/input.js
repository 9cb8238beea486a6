import * as X from './components';

export default X;
