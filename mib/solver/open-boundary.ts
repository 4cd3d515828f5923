export * from '../../grid/open/walls.ts';
