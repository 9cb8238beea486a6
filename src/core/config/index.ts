export * from './alias';
export * from './babel-options';
export * from './context';
export * from './host';
export * from './load';
export * from './package-config';
export * from './search';
export * from './shared';
