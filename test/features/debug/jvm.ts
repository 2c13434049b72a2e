import { sandbox } from '../../support/index.ts';
import { jvmProject } from '../../support/jvm.ts';

export const debuggable = (template, files) => jvmProject(sandbox(), template, files);

/** Finds the line of a source that ends with `// NAME`. */
export const lineFinder = (source) => (name) => source.split('\n').findIndex((line) => line.endsWith(`// ${name}`)) + 1;
