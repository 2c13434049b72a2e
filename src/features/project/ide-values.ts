// What the values in FlashDevelop's and Moonshine's project files mean for a build.
import { cleanPath, type IdeFile, linesOf, MOVIE } from './ide-file.ts';

/** FlashDevelop calls the compiler for an application only. Other kinds of project have just their own commands. */
export function isApplication(ide: IdeFile): boolean {
  const type = ide.value(MOVIE, 'outputType') || (ide.flag(MOVIE, 'disabled') ? 'OtherIDE' : 'Application');
  return type.toLowerCase() === 'application';
}

/** The lines that apply: `DEBUG:` or `RELEASE:` before a line limits it to that mode. */
export function linesFor(text: string, release: boolean): string[] {
  const other = release ? 'DEBUG:' : 'RELEASE:';
  return linesOf(text).flatMap((line) =>
    line.startsWith(other) ? [] : line.replace(/^(DEBUG|RELEASE):\s*/, '') || [],
  );
}

/** Where the project's output goes in this mode: a release drops the `-debug` from its path. */
export function outputPath(ide: IdeFile, release: boolean): string {
  const names: Record<string, string> = { ProjectName: ide.name, BuildConfig: release ? 'release' : 'debug' };
  const path = cleanPath(substitute(ide.value(MOVIE, 'path'), names));
  return release ? withoutDebug(path) : path;
}

/** Splits as Windows does: at blanks, except inside double quotes. A backslash is no escape. */
export function commandWords(line: string): string[] {
  return (line.match(/(?:"[^"]*"?|[^\s"])+/g) ?? []).map((word) => word.replaceAll('"', ''));
}

export function substitute(text: string, variables: Record<string, string>): string {
  return text.replace(/\$\((\w+)\)|%(\w+)%/g, (whole, name, variable) =>
    name ? (Object.hasOwn(variables, name) ? (variables[name] ?? whole) : whole) : (process.env[variable] ?? whole),
  );
}

export const withoutDebug = (text: string): string => text.replace(/(?<=[a-z\d])[-_.]debug(?=[\\/.])/gi, '');
