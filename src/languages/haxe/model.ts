import { resolve } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { realPath } from '../../base/fs/paths.ts';
import { splitLines } from '../../base/fs/text-file.ts';
import { capture } from '../../base/process/process.ts';
import { findTool } from '../../core/app/find-tool.ts';
import type { IdeFile } from '../../features/project/ide-file.ts';
import type { ModelLoader, Module, Project } from '../../features/project/language-api.ts';
import { createModule } from '../../features/project/model.ts';
import { haxeArguments, readIdeFile } from './arguments.ts';
import { buildsOf, lineWords, valuesOf } from './flags.ts';
import { readHxml } from './hxml.ts';
import { wrappedHxml } from './hxproj.ts';
import { limeCommand, usesLime } from './lime.ts';
import { HAXE } from './tools.ts';

/** Fills in the project model: one module for each build that `--next` starts. */
export async function loadHaxeModel(project: Project, loader?: ModelLoader): Promise<Module[]> {
  const ide = readIdeFile(project);
  const args = loader ? await loadArguments(project, ide, loader) : haxeArguments(project, { release: false }, ide);
  return buildsOf(args).map((targetArgs, index) => {
    // The compiler resolves links in its working folder, and names files accordingly.
    const cwd = realPath(resolve(project.root, ...valuesOf(targetArgs, 'cwd')));
    const sources = valuesOf(targetArgs, 'cp').map((path) => resolve(cwd, path));
    return createModule({ name: `build ${index + 1}`, sources, libraries: valuesOf(targetArgs, 'lib'), targetArgs });
  });
}

async function loadArguments(project: Project, ide: IdeFile | undefined, loader: ModelLoader): Promise<string[]> {
  const { ctx } = loader;
  const { root } = project;
  if (usesLime(ide)) {
    loader.step("asking Lime for the compiler's arguments");
    const haxe = await findTool(ctx, HAXE);
    const argv = limeCommand(ctx, haxe, ide, 'display', false);
    loader.restartOn(...argv.filter((word) => /\.(xml|hxp|nmml|lime)$/.test(word)).map((file) => resolve(root, file)));
    const { status, stdout, stderr } = await capture({ argv, env: haxe.env, cwd: root, signal: ctx.signal });
    if (status === 0) return splitLines(stdout.toString()).flatMap(lineWords);
    loader.log(`${argv.join(' ')} failed, so the arguments in ${project.file} are used:\n${stdout}${stderr}`);
  }
  const hxml = ide ? wrappedHxml(ide) : project.file;
  const files = hxml ? [hxml] : [];
  try {
    const args = haxeArguments(project, { release: false }, ide);
    if (hxml) readHxml(hxml, root, files);
    if (!args.some((word) => word.includes('\n'))) return args;
    throw new ShineError('bad-project', `${project.file} has a line break inside an argument. Remove it.`);
  } finally {
    loader.restartOn(...files);
  }
}
