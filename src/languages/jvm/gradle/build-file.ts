// Reads what the text of a Gradle build plainly says. Only running it tells the rest, and opening a project runs nothing.
import { basename, dirname, join, resolve } from 'node:path';
import { ShineError } from '../../../base/errors.ts';
import { ancestors, isFolder, shortPath } from '../../../base/fs/paths.ts';
import { lineEndOf, readTextFile, splitLines } from '../../../base/fs/text-file.ts';
import { isQualifiedName } from '../../../features/project/class-name.ts';
import type { ProjectData, ProjectFormat } from '../../../features/project/language-api.ts';
import { firstFileIn } from '../build-system.ts';
import { blockEnd, codeOf } from '../source-text.ts';
import { GRADLE_BUILDS, GRADLE_SETTINGS } from './file-names.ts';

const MAIN_CLASS = /\bmainClass(?:Name)?(?:\.set)?\s*[=(]?\s*["']([^"'\n]*)["']/d;
const PROJECT_FOLDER = /\bproject\(["']([^"'\n]+)["']\)\.projectDir\s*=[^"'\n]*["']([^"'$\n]+)["']/g;
const STRINGS = /["']([^"'$\n]+)["']/g;

const stringsIn = (text: string): string[] => [...text.matchAll(STRINGS)].map(([, value = '']) => value);

/** A script's text without its comments; empty when the folder has none. */
export function scriptIn(folder: string, names: readonly string[]): string {
  const file = firstFileIn(folder, names);
  if (!file) return '';
  const code = codeOf(readTextFile(file).text, true);
  const conflict = splitLines(codeOf(code)).findIndex((line) => /^(?:<{7}|>{7})(?: |$)/.test(line));
  if (conflict < 0) return code;
  throw new ShineError('bad-project', `${file}:${conflict + 1}: a merge conflict is not resolved. Resolve it first.`);
}

/** The folder of the settings script that a build belongs to. */
export const buildTop = (root: string): string =>
  ancestors(root).find((folder) => firstFileIn(folder, GRADLE_SETTINGS)) ?? root;

/** The projects that a settings script includes: each one's path, such as `:tools:cli`, and its folder. */
export function includedProjects(root: string): { path: string; folder: string }[] {
  const code = scriptIn(root, GRADLE_SETTINGS);
  const pathOf = (name = ''): string => name.replace(/^:?/, ':');
  const moved = new Map([...code.matchAll(PROJECT_FOLDER)].map(([, name, folder]) => [pathOf(name), folder]));
  return (code.match(/\binclude\b\s*(?:\([^)]*\)|(?:,\s*|[^\n;])*)/g) ?? [])
    .flatMap(stringsIn)
    .map(pathOf)
    .map((path) => ({ path, folder: resolve(root, moved.get(path) ?? `.${path.replaceAll(':', '/')}`) }))
    .filter(({ folder }) => isFolder(folder));
}

/** Where the block that `opener` starts lies in a script, braces left out. */
function blockOf(code: string, opener: RegExp): [number, number] | undefined {
  const blanked = codeOf(code);
  const match = opener.exec(code);
  const open = match ? match.index + match[0].length - 1 : -1;
  return blanked[open] === '{' ? [open + 1, blockEnd(blanked, open)] : undefined;
}

/** Where the application's main class is written. Other tasks may name main classes of their own. */
function mainPlace(code: string): [number, number] | undefined {
  const [start, end] = blockOf(code, /\b(?:application|springBoot)\s*\{/) ?? [0, 0];
  const inBlock = MAIN_CLASS.exec(code.slice(start, end))?.indices?.[1];
  if (inBlock) return [start + inBlock[0], start + inBlock[1]];
  return new RegExp(`^(?:application\\.)?${MAIN_CLASS.source}`, 'dm').exec(code)?.indices?.[1];
}

function sourcesOf(folder: string, code: string, usual: string): string[] {
  const sets = code.slice(...(blockOf(code, /\bsourceSets\s*\{/) ?? [0, 0]));
  const main = [
    sets.slice(...(blockOf(sets, /\b(?:main|(?:named|getByName)\("main"\))\s*\{/) ?? [0, 0])),
    code.slice(...(blockOf(code, /\bsourceSets\.main\s*\{/) ?? [0, 0])),
    ...(code.match(/\bmain(?:"\])?\.(?:java|groovy)\.(?:srcDir|setSrcDirs).*/g) ?? []),
  ].join('\n');
  const compiled = main.replace(/\bresources\s*\{[^}]*\}|\bresources\..*/g, '');
  const statements = compiled.match(/\b(?:srcDirs?|setSrcDirs)\b(?:,\s*|\[\s*|[^\n;}])*/g) ?? [];
  const named = statements.flatMap(stringsIn).map((path) => resolve(folder, path));
  const standard = [...new Set([usual, 'java', 'groovy'])]
    .map((name) => join(folder, 'src/main', name))
    .filter(isFolder);
  return [...standard, ...named];
}

/** `usual` is the folder below `src/main` that comes first, and that a build without any sources is shown with. */
export function gradleLayout(root: string, usual = 'java'): Omit<ProjectData, 'type'> {
  const folders = [root, ...includedProjects(root).map(({ folder }) => folder)];
  const modules = folders.map((folder) => ({ folder, code: scriptIn(folder, GRADLE_BUILDS) }));
  const [own, ...others] = modules.map(({ code }) => code.slice(...(mainPlace(code) ?? [0, 0])).replaceAll('\\$', '$'));
  const mains = (own ? [own] : [...new Set(others)]).filter(isQualifiedName);
  const sources = modules.flatMap(({ folder, code }) => sourcesOf(folder, code, usual));
  const name = /\brootProject\.name\s*=\s*(["'])(.+?)\1/.exec(scriptIn(root, GRADLE_SETTINGS))?.[2];
  return {
    name: name ?? basename(root),
    sources: sources.length ? [...new Set(sources.map((folder) => shortPath(root, folder)))] : [`src/main/${usual}`],
    main: (mains.length === 1 ? mains[0] : undefined) ?? null,
    output: 'build',
    options: {},
  };
}

export const gradleFormat: ProjectFormat = {
  read: (file) => ({ ...gradleLayout(dirname(file)), type: 'java' }),

  fields({ file }) {
    const code = codeOf(readTextFile(file).text, true);
    const canSet = mainPlace(code) || /\bapplication\b/.test(code);
    return canSet ? [{ key: 'main', summary: "The main class's qualified name", type: 'class' }] : [];
  },

  edit(text, _key, [value = ''], { main }) {
    if (value === (main ?? '')) return text;
    const place = mainPlace(codeOf(text, true));
    const escapedFor = (quote: string | undefined): string => (quote === '"' ? value.replaceAll('$', '\\$') : value);
    if (place) return text.slice(0, place[0]) + escapedFor(text[place[1]]) + text.slice(place[1]);
    const added = ['', 'application {', `    mainClass.set("${escapedFor('"')}")`, '}', ''];
    return text + added.join(lineEndOf(text));
  },
};
