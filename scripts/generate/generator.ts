import type { App } from '../../src/core/app/feature.ts';

/** Gives the text of each file, by its path in the repository. */
export type Generator = (app: App) => Record<string, string> | Promise<Record<string, string>>;
