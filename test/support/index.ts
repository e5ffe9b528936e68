export * from './commands';
export * from './folders';
export * from './pool';
export * from './skip';
