import { join } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { filesBelow } from '../../../base/fs/folders.ts';
import type { Debugger } from '../../../features/debug/language-api.ts';
import { nodePlan } from '../../../features/debug/node/plan.ts';
import { sourceFolders } from '../../../features/project/locate.ts';
import { readCompilation } from '../builder.ts';
import { jsFolder } from '../compile-step.ts';
import { royaleNames } from './names.ts';

/** Royale writes one script and one source map for each class. */
export const debugActionScript: Debugger = async ({ project }, { args }) => {
  const refuse = (what: string, advice: string): ShineError =>
    new ShineError('no-debugger', `${project.file} builds ${what}, which Shine cannot debug. ${advice}`);
  const compilation = await readCompilation(project, false);
  if (compilation.library) throw refuse('a library', 'Debug a program that uses it.');
  if (compilation.target === 'swf') throw refuse('for Flash or AIR', "Open it in your SDK's fdb.");
  if (compilation.target === 'web')
    throw refuse('a web page', "Run it, and use the browser's tools: it has source maps.");
  const folder = jsFolder(project, compilation, false);
  const maps = filesBelow(folder).filter((file) => file.endsWith('.js.map'));
  if (!maps.length) throw refuse('without source maps', 'Turn its source-map option on.');
  const sources = [project.root, ...sourceFolders(project)];
  return nodePlan({ script: join(folder, 'index.js'), args, maps, sources, names: royaleNames(folder, maps) });
};
