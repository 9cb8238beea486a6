import * as X from './pages/*.md?load=text';

export default X;
