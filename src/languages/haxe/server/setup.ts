// Turns a project's build into a command line that only reads: it writes no output and runs no command.
import { dirname, join, relative, resolve } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { isWithin, realPath } from '../../../base/fs/paths.ts';
import { splitLines } from '../../../base/fs/text-file.ts';
import { capture } from '../../../base/process/process.ts';
import { executableIn, type FoundTool, findTool } from '../../../core/app/find-tool.ts';
import type { Workspace } from '../../../features/lsp/language-api.ts';
import type { Project } from '../../../features/project/language-api.ts';
import { haxeArguments, ideFileOf } from '../arguments.ts';
import { buildsOf, commonArguments, flagName, lineWords, mainOf, targetOf, valuesOf, withoutFlags } from '../flags.ts';
import { readHxml } from '../hxml.ts';
import { wrappedHxml } from '../hxproj.ts';
import { limeCommand, usesLime } from '../lime.ts';
import { HAXE } from '../tools.ts';
import { installLibraries } from './libraries.ts';

export interface Setup {
  haxe: FoundTool;
  haxelib: string;
  /** Class paths, libraries, defines, macros and the target, for the project's root. */
  args: string[];
  /** The arguments that name the main class. */
  roots: string[];
  /** Absolute, as `editorPath` gives them. */
  classPaths: string[];
  /** The compiler's own names for those, and for the root. It takes a link and its target for two files. */
  spellings: Map<string, string>;
}

const DROPPED_WITH_VALUE = ['xml', 'json', 'connect', 'wait', 'server-listen', 'server-connect', 'display'];
const DROPPED = ['v', 'verbose', 'times', 'prompt'];

/** Finds the compiler and installs the project's libraries. Gives nothing outside a Haxe project. */
export async function loadSetup(workspace: Workspace): Promise<Setup | undefined> {
  const { ctx, project, language, root } = workspace;
  if (project?.language.id !== language.id) return undefined;
  workspace.step('finding Haxe');
  const haxe = await findTool(ctx, HAXE);
  const haxelib = executableIn(dirname(haxe.path), 'haxelib') ?? 'haxelib';
  const [build = []] = buildsOf(await loadArguments(workspace, project, haxe));
  const cwd = resolve(root, ...valuesOf(build, 'cwd'));
  await installLibraries(workspace, { argv: [haxelib], env: haxe.env, cwd }, valuesOf(build, 'lib'));
  const { name, output } = targetOf(build);
  const main = mainOf(build);
  const args = [
    ...withoutFlags(commonArguments(build), DROPPED_WITH_VALUE).filter((word) => !DROPPED.includes(flagName(word))),
    ...(output ? [`--${name}`, output] : name ? ['--interp'] : []),
    '--no-output',
  ];
  const spelt = valuesOf(build, 'cp').map((folder) => resolve(realPath(cwd), folder));
  const classPaths = spelt.map((folder) => editorPath(root, folder));
  const spellings = new Map([realPath(root), ...spelt].map((folder) => [editorPath(root, folder), folder]));
  return { haxe, haxelib, args, roots: main ? ['-main', main] : [], classPaths, spellings };
}

/** One name for each file. Neovim and the compiler both resolve symbolic links; only the root keeps the name it has. */
export function editorPath(root: string, path: string): string {
  const [realRoot, real] = [realPath(root), realPath(path)];
  return isWithin(realRoot, real) ? join(root, relative(realRoot, real)) : real;
}

async function loadArguments(workspace: Workspace, project: Project, haxe: FoundTool): Promise<string[]> {
  const { ctx, root } = workspace;
  const ide = ideFileOf(project);
  if (usesLime(ide)) {
    workspace.step("asking Lime for the compiler's arguments");
    const argv = limeCommand(ctx, haxe, ide, 'display', false);
    workspace.restartOn(
      ...argv.filter((word) => /\.(xml|hxp|nmml|lime)$/.test(word)).map((file) => resolve(root, file)),
    );
    const { status, stdout, stderr } = await capture({ argv, env: haxe.env, cwd: root, signal: ctx.signal });
    if (status === 0) return splitLines(stdout.toString()).flatMap(lineWords);
    workspace.log(`${argv.join(' ')} failed, so the arguments in ${project.file} are used:\n${stdout}${stderr}`);
  }
  const hxml = ide ? wrappedHxml(ide) : project.file;
  const files = hxml ? [hxml] : [];
  try {
    const args = haxeArguments(project, { release: false }, ide);
    if (hxml) readHxml(hxml, root, files);
    if (!args.some((word) => word.includes('\n'))) return args;
    throw new ShineError('bad-project', `${project.file} has a line break inside an argument. Remove it.`);
  } finally {
    workspace.restartOn(...files);
  }
}
