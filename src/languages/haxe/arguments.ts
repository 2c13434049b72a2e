import { isAbsolute, resolve } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { isFile, shortPath } from '../../base/fs/paths.ts';
import { classNameOf } from '../../features/project/class-name.ts';
import { BUILD_OPTIONS, COMPILE_TARGETS, IdeFile, linesOf, MOVIE } from '../../features/project/ide-file.ts';
import { commandWords, outputPath } from '../../features/project/ide-values.ts';
import type { Project } from '../../features/project/language-api.ts';
import { locate } from '../../features/project/locate.ts';
import { flagName, lineWords } from './flags.ts';
import { readHxml } from './hxml.ts';
import { LIBRARIES, PLATFORM_FLAGS, platformOf, wrappedHxml } from './hxproj.ts';

export interface Mode {
  release: boolean;
  main?: string;
}

/** The project's .hxproj; nothing for a bare .hxml. */
export const readIdeFile = ({ file }: Project): IdeFile | undefined =>
  /\.hxml$/i.test(file) ? undefined : IdeFile.read(file);

/** The compiler's arguments, for the project's root. For Lime and its like they are the copy that the IDE cached. */
export function haxeArguments(project: Project, { release, main }: Mode, ide = readIdeFile(project)): string[] {
  const hxml = ide ? wrappedHxml(ide) : project.file;
  if (hxml && !isFile(hxml))
    throw new ShineError(
      'bad-project',
      `${project.file} builds ${hxml}, which does not exist. Create it, or correct the path.`,
    );
  const own =
    hxml || !ide ? readHxml(hxml ?? project.file, project.root) : flashDevelopArguments(project, ide, release);
  const args = main === undefined ? own : withMain(own, main);
  if (release || args.some((word) => flagName(word) === 'debug')) return args;
  return ['-debug', ...(args.includes('--next') && !args.includes('--each') ? ['--each'] : []), ...args];
}

function withMain(args: readonly string[], main: string): string[] {
  const at = args.findIndex((word) => ['main', 'run', 'x'].includes(flagName(word)));
  return at < 0 ? ['-main', main, ...args] : args.with(at + 1, main);
}

function flashDevelopArguments(project: Project, ide: IdeFile, release: boolean): string[] {
  const { root, sources } = project;
  const each = (flag: string, values: readonly string[]): string[] => values.flatMap((value) => [flag, value]);
  const flag = PLATFORM_FLAGS[platformOf(ide)];
  const output = outputPath(ide, release);
  const main = ide.value(BUILD_OPTIONS, 'mainClass').trim();
  const debuggable = !release && flag === '-swf' && ide.flag(BUILD_OPTIONS, 'enabledebug');
  const absolute = { root, sources: sources.filter(isAbsolute) };
  // A path keeps its spelling unless the disk has it in another letter case.
  const asOnDisk = (path: string): string =>
    locate(root, path) === resolve(root, path) ? path : shortPath(root, locate(root, path));
  return [
    ...(debuggable ? ['-D', 'fdb', ...(ide.flag(BUILD_OPTIONS, 'noInlineOnDebug') ? ['--no-inline'] : [])] : []),
    ...each('-lib', ide.list(LIBRARIES, 'name')),
    ...each('-cp', sources.map(asOnDisk)),
    ...(flag && output ? [flag, output] : []),
    ...(flag === '-swf' ? swfArguments(ide) : []),
    ...each('-D', linesOf(ide.value(BUILD_OPTIONS, 'directives'))),
    ...ide.paths(COMPILE_TARGETS).flatMap((path) => classNameOf(absolute, resolve(root, path)) ?? []),
    ...(main ? ['-main', main] : []),
    ...linesOf(ide.value(BUILD_OPTIONS, 'additional')).flatMap(additionalWords),
  ];
}

/** Moonshine hands this text to a shell, so there one line may carry several flags. */
function additionalWords(line: string): string[] {
  const several =
    /^-\S+(\s+[^\s"'(]+)?\s+--?[a-zA-Z]/.test(line) && !['cmd', 'macro'].includes(flagName(line.split(/\s/)[0] ?? ''));
  return several ? commandWords(line) : lineWords(line);
}

function swfArguments(ide: IdeFile): string[] {
  const movie = (key: string, otherwise: string): string => ide.value(MOVIE, key) || otherwise;
  const size = `${movie('width', '800')}:${movie('height', '600')}`;
  const header = `${size}:${movie('fps', '30')}:${movie('background', '#FFFFFF').replace('#', '')}`;
  const libraries = ide.paths(['library', 'asset']).filter((path) => /\.swc$/i.test(path));
  const minor = movie('minorVersion', '0');
  return [
    ...['-swf-header', header],
    ...(ide.flag(BUILD_OPTIONS, 'flashStrict') ? ['--flash-strict'] : []),
    ...['-swf-version', `${movie('version', '10')}.${minor}`],
    ...libraries.flatMap((path) => ['-swf-lib', path]),
  ];
}
