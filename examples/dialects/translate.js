// Written for webpack.
const locales = require.context('./locales', false, /\.json$/);

export const languages = locales.keys().map((key) => key.slice(2, -5));
export const translate = (language, word) => locales(`./${language}.json`)[word];
