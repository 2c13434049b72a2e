import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished, test } from 'vitest';
import { Editor } from './editor.ts';
import { ROOT, Sandbox } from './sandbox.ts';

export { NVIM } from './editor.ts';
export { childrenWith, commandLine, isAlive, ROOT, TOOLS, toolPath } from './sandbox.ts';

/** Project files that FlashDevelop, HaxeDevelop and Moonshine wrote. They are kept beside the repository. */
export const CORPUS = join(process.env.SHINE_SHARED ?? join(ROOT, '../shared'), 'corpus/projects');

/** A test that reads the corpus, and so runs only where that is beside the checkout. */
export const corpusTest = test.runIf(existsSync(CORPUS));

/** A file as some release stored it, which every later one must still open. */
export const storedSample = (name) => readFileSync(join(ROOT, 'test/fixtures/stored', name), 'utf8');

/** A sandbox that holds these files, and goes away with the test. */
export function sandbox(files = {}, options = {}) {
  const box = new Sandbox(options).write(files);
  onTestFinished(() => box.dispose());
  return box;
}

export const startEditor = (box, options = {}) => Editor.start(box, options);
