// Parcel tracks each file that a plugin requires, and a build can fail if that list grows midway. We load most of our
// code only once a source needs it, so it all goes through Node's own `require`.
import { createRequire } from 'node:module';

const { transform } = createRequire(__filename)('./transformer');

/** This is all that `new Transformer()` of @parcel/plugin makes, and a project need not have that package. */
const transformer: object = { [Symbol.for('parcel-plugin-config')]: { transform } };

export = transformer;
