import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { sandbox } from '../../support/index.ts';
import { jvmProject } from '../../support/jvm.ts';

/** A project from a template, in a sandbox that shares the compiled debugger with the other tests. */
export function debuggable(template, files) {
  const box = sandbox();
  const shared = join(process.env.SHINE_TEST_JVM, 'debugger');
  mkdirSync(shared, { recursive: true });
  symlinkSync(shared, join(box.env.XDG_CACHE_HOME, 'shine/jvm-debugger'));
  return jvmProject(box, template, files);
}

/** Finds the line of a source that ends with `// NAME`. */
export const lineFinder = (source) => (name) => source.split('\n').findIndex((line) => line.endsWith(`// ${name}`)) + 1;
