import wildcard from 'babel-plugin-wildcard/vite';

export default { plugins: [wildcard()] };
