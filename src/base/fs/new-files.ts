import { closeSync, mkdirSync, openSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { asShineError } from '../errors.ts';

export interface NewFile {
  path: string;
  /** Without it, the path is a folder. */
  content?: Buffer | string;
  mode?: number;
}

/** Creates all of these, or none. Nothing is overwritten. */
export function createFiles(files: readonly NewFile[]): void {
  const made: string[] = [];
  for (const { path, content, mode } of files) {
    try {
      const first = mkdirSync(content === undefined ? path : dirname(path), { recursive: true });
      if (first) made.push(first);
      if (content === undefined) continue;
      closeSync(openSync(path, 'wx', mode));
      made.push(path);
      writeFileSync(path, content);
    } catch (error) {
      for (const undone of made.reverse()) rmSync(undone, { recursive: true, force: true });
      throw asShineError(error, path);
    }
  }
}
