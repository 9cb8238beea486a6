export * from './decode';
export * from './dependencies';
export * from './disk';
export * from './io';
export * from './listing';
export * from './paths';
export * from './temporary';
export * from './walk';
