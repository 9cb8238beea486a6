// Written for Vite.
const pages = import.meta.glob(['./pages/*.js', '!**/_*'], { import: 'default' });

export const open = (name) => pages[`./pages/${name}.js`]?.();
