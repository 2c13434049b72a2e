// FlashDevelop's pre- and post-build commands. Each line is one program, with no shell.

import { basename, dirname, isAbsolute, resolve } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { splitLines } from '../../base/fs/text-file.ts';
import { attributeOf, select } from '../../base/text/xml.ts';
import type { Context } from '../../core/app/context.ts';
import { type IdeFile, MOVIE } from '../project/ide-file.ts';
import { commandWords, linesFor, outputPath, substitute, withoutDebug } from '../project/ide-values.ts';
import type { Project } from '../project/language-api.ts';
import type { Step } from './language-api.ts';

export interface HookOptions extends Pick<Step, 'env' | 'parse'> {
  release: boolean;
  /** Variables that only the language knows, such as `CompilerPath`. */
  variables: Readonly<Record<string, string>>;
  /** Matches the lines to leave out, because the builder's own steps do the same. */
  skip?: RegExp;
}

const CMD_BUILT_INS = /^(call|cd|cls|copy|del|erase|md|move|pause|rd|ren|robocopy|set|start|xcopy|powershell)$/i;
const FLASHDEVELOP_VERBS = /^(BuildProject|RunMxmlc|RunCompc)$|\$\((BaseDir|ToolsDir|FDBuild)\)/;

/** The compiler's steps, between the project's own commands. */
export function withHooks(project: Project, ide: IdeFile, steps: readonly Step[], options: HookOptions): Step[] {
  const variables = { ...variablesOf(project, ide, options.release), ...options.variables };
  const hooks = (name: string): Step[] => {
    const [element] = select(ide.root, name);
    const line = splitLines(ide.text.slice(0, element?.start)).length;
    const always = attributeOf(element, 'alwaysRun')?.value.toLowerCase() === 'true';
    return linesFor(ide.content(name), options.release)
      .filter((text) => !options.skip?.test(text))
      .map((text) => ({
        ...hookStep(text, variables, options, { file: project.file, line, name }),
        always,
        hook: true,
      }));
  };
  return [...hooks('preBuildCommand'), ...steps, ...hooks('postBuildCommand')];
}

export function nothingToBuild({ ui }: Context, { file }: Project): ShineError {
  const next = `Add one: ${ui.commandPrefix} project set preBuildCommand COMMAND`;
  return new ShineError('nothing-to-build', `${file} is no Application and has no build command. ${next}`);
}

function variablesOf({ name, root, file }: Project, ide: IdeFile, release: boolean): Record<string, string> {
  const output = outputPath(ide, release);
  return {
    ProjectName: name,
    ProjectDir: root,
    ProjectPath: file,
    OutputFile: output,
    OutputDir: output ? dirname(resolve(root, output)) : root,
    OutputName: basename(output),
    BuildConfig: release ? 'release' : 'debug',
    TargetPlatform: ide.value(MOVIE, 'platform'),
    TargetVersion: `${ide.value(MOVIE, 'version') || 0}.${ide.value(MOVIE, 'minorVersion') || 0}`,
    TargetBuild: '',
    TimeStamp: new Date().toISOString(),
  };
}

function hookStep(
  text: string,
  variables: Record<string, string>,
  options: HookOptions,
  at: { file: string; line: number; name: string },
): Step {
  const portable = process.platform !== 'win32';
  const typed = commandWords(options.release ? withoutDebug(text) : text);
  const viaCmd = portable && /^cmd(\.exe)? \/c$/i.test(typed.slice(0, 2).join(' '));
  const words = viaCmd ? typed.slice(2) : typed;
  // Variables are filled in after splitting, so that a folder with spaces or quotes stays one word.
  const argv = words.flatMap((word, index) => {
    const isPath = portable && (index === 0 || /^(\$\(\w+\)|\.\.?|[\w-]+)(\\[\w .$()-]+)+\\?$/.test(word));
    const value = substitute(isPath ? word.replaceAll('\\', '/') : word, variables);
    return value === '' && word !== '' ? [] : value;
  });
  const [program = ''] = argv;
  const needsCmd = viaCmd && words.some((word) => /^(&&?|\|\|?|[12]?>.*|<.*)$/.test(word));
  const windowsOnly =
    portable && (needsCmd || CMD_BUILT_INS.test(program) || /\.(bat|cmd|exe|ps1)$|^[a-z]:\/|^cmd$/i.test(program));
  if (windowsOnly || FLASHDEVELOP_VERBS.test(program) || !program) {
    const message = `The ${at.name} "${text}" only runs ${windowsOnly ? 'on Windows' : 'in FlashDevelop'}. Replace or remove it: shine project set ${at.name} COMMAND`;
    return {
      argv,
      run: async (_ctx, onText) => {
        onText(`${at.file}:${at.line}: ${message}\n`, 'stderr');
        return 1;
      },
      parse: () => [{ file: at.file, line: at.line, column: 1, severity: 'error', message }],
    };
  }
  const resolved = program.includes('/') && !isAbsolute(program) ? resolve(dirname(at.file), program) : program;
  return { argv: [resolved, ...argv.slice(1)], env: options.env, parse: options.parse };
}
