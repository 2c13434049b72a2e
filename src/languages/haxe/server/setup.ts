// Turns a project's build into a command line that only reads: it writes no output and runs no command.

import { join, relative, resolve } from 'node:path';
import { isWithin, realPath } from '../../../base/fs/paths.ts';
import { type FoundTool, findTool } from '../../../core/app/find-tool.ts';
import type { Workspace } from '../../../features/lsp/language-api.ts';
import { loadModules } from '../../../features/project/model.ts';
import { commonArguments, flagName, mainOf, targetOf, valuesOf, withoutFlags } from '../flags.ts';
import { findHaxelib } from '../lime.ts';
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
  const haxelib = findHaxelib(haxe);
  const [module] = await loadModules(project, workspace);
  const { targetArgs: build = [], sources: spelt = [], libraries = [] } = module ?? {};
  const cwd = resolve(root, ...valuesOf(build, 'cwd'));
  await installLibraries(workspace, { argv: [haxelib], env: haxe.env, cwd }, libraries);
  const { name, output } = targetOf(build);
  const main = mainOf(build);
  const args = [
    ...withoutFlags(commonArguments(build), DROPPED_WITH_VALUE).filter((word) => !DROPPED.includes(flagName(word))),
    ...(output ? [`--${name}`, output] : name ? ['--interp'] : []),
    '--no-output',
  ];
  const classPaths = spelt.map((folder) => editorPath(root, folder));
  const spellings = new Map([realPath(root), ...spelt].map((folder) => [editorPath(root, folder), folder]));
  return { haxe, haxelib, args, roots: main ? ['-main', main] : [], classPaths, spellings };
}

/** One name for each file. Neovim and the compiler both resolve symbolic links; only the root keeps the name it has. */
export function editorPath(root: string, path: string): string {
  const [realRoot, real] = [realPath(root), realPath(path)];
  return isWithin(realRoot, real) ? join(root, relative(realRoot, real)) : real;
}
