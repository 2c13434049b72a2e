import { basename, dirname, extname } from 'node:path';
import { ShineError } from '../../base/errors.ts';
import { isFile } from '../../base/fs/paths.ts';
import { lineEndOf, linesWithEnds, readTextFile, splitLines } from '../../base/fs/text-file.ts';
import { cleanPath } from '../../features/project/ide-file.ts';
import type { ProjectFormat } from '../../features/project/language-api.ts';
import { locate } from '../../features/project/locate.ts';
import { buildsOf, flagName, lineWords, mainOf, targetOf, valuesOf } from './flags.ts';

const MAX_INCLUDES = 100;

/** The arguments in an .hxml, with those of the files that it includes. Their names are relative to `root`. */
export function readHxml(file: string, root: string, seen: string[] = []): string[] {
  if (seen.push(file) > MAX_INCLUDES) {
    const message = `${file} includes itself, or more than the limit of ${MAX_INCLUDES} files. Remove the line that does.`;
    throw new ShineError('bad-project', message);
  }
  return splitLines(readTextFile(file).text).flatMap((line, index) => {
    if (/^(<{7}|>{7})( |$)/.test(line)) {
      throw new ShineError('bad-project', `${file}:${index + 1}: a merge conflict is not resolved. Resolve it first.`);
    }
    const words = lineWords(line);
    const [only = ''] = words;
    const included = words.length === 1 && /\.hxml$/i.test(only) && locate(root, cleanPath(only));
    return included && isFile(included) ? readHxml(included, root, seen) : words;
  });
}

const FLAGS: Record<string, string> = { main: 'main', sources: 'cp', libraries: 'lib', directives: 'D' };

export const hxml: ProjectFormat = {
  read(file) {
    const root = dirname(file);
    const [args = []] = buildsOf(readHxml(file, root));
    const sources = [...new Set(valuesOf(args, 'cp').map(cleanPath))];
    const target = targetOf(args);
    const stem = basename(file, extname(file));
    // A library's shared flags, or the file that runs a test folder, is no project of its own.
    if (stem === 'extraParams' || (/^tests?$/i.test(basename(root)) && /^tests?$/i.test(stem))) return undefined;
    if (args.length === 0)
      throw new ShineError('bad-project', `${file}:1: it holds no compiler arguments. Add some, or delete it.`);
    return {
      name: /^(build|compile|project)$/i.test(stem) ? basename(root) : stem,
      type: 'haxe',
      sources: sources.length ? sources : ['.'],
      main: mainOf(args) ?? null,
      output: target.output || null,
      options: {
        target: target.name,
        libraries: valuesOf(args, 'lib').join('\n'),
        directives: valuesOf(args, 'D').join('\n'),
      },
    };
  },

  fields: ({ output }) => [
    { key: 'main', summary: "The main class's qualified name", type: 'class' },
    { key: 'sources', summary: 'The source folders', type: 'list' },
    ...(output ? [{ key: 'output', summary: 'Where the build writes its result', type: 'text' as const }] : []),
    { key: 'libraries', summary: 'The haxelibs to use', type: 'list' },
    { key: 'directives', summary: 'Names for #if, each passed with -D', type: 'list' },
  ],

  edit(text, key, values, project) {
    const lines = linesWithEnds(text);
    const next = lines.findIndex((line) => line.trim() === '--next');
    const flag = FLAGS[key] ?? String(project.options.target);
    const names = key === 'main' ? ['main', 'run', 'x'] : [flag];
    const own = lines.flatMap((line, index) =>
      names.includes(flagName(lineWords(line)[0] ?? '')) && (next < 0 || index < next) ? index : [],
    );
    const end = lineEndOf(text);
    const wanted = values.filter(Boolean);
    const changed = lines.map((line, index) => {
      const value = wanted[own.indexOf(index)];
      if (!own.includes(index) || cleanPath(lineWords(line)[1] ?? '') === value) return line;
      return value === undefined
        ? ''
        : line.replace(/^(\s*\S+)([ \t]*)[^\r\n]*/, (_, head, gap) => head + (gap || ' ') + value);
    });
    const added = wanted.slice(own.length).map((value) => `-${flag} ${value}${end}`);
    const at = (own.at(-1) ?? -1) + 1;
    if (added.length && at > 0 && !/[\r\n]$/.test(changed[at - 1] ?? '')) added.unshift(end);
    return [...changed.slice(0, at), ...added, ...changed.slice(at)].join('');
  },
};
