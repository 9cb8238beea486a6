export * from './dir/*';
export { A as default } from './dir/*';
