// The mojos that run before the compiler: what they read, and whether they make something from sources.

import { readFileSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { isVisible, listFolder } from '../../../base/fs/folders.ts';
import { isFile, isFolder, isWithin, tryStat } from '../../../base/fs/paths.ts';
import { descendants, isBuildOutput, type ModuleReport, type Mojo, type Report, textIn } from './report.ts';

const SCRIPT = /(\.(sh|bash|bat|cmd|ps1|py|rb|pl|[cm]?js|groovy|kts)|build\.xml|Makefile|[\\/][^.\\/]+)$/;
const MAX_SCRIPT_BYTES = 100_000;
const SOURCE = /\.(java|groovy)$/;

export interface Verdict {
  inputs: string[];
  needsTool?: string;
}

const overlaps = (one: string, other: string): boolean => isWithin(one, other) || isWithin(other, one);

/** A mojo that made nothing is a check, or sets properties. Then only the files that it names count. */
export function judgeEarlyStep(report: Report, module: ModuleReport, step: Mojo): Verdict {
  const { ran, title, goal, phase } = step;
  const sources = allRoots(report).filter((root) => !isBuildOutput(report, root) && !ran?.addedRoots.includes(root));
  const words = wordsOf(module, step);
  const paths = [...new Set(words.map((word) => resolve(module.folder, word)))];
  const named = paths.filter((path) => couldBeInput(report, module, path, words));
  const files = named.filter(isFile);
  if (/compile/i.test(goal) && !phase.startsWith('generate'))
    return { inputs: files, needsTool: `${title} compiles it` };

  // A generator that is up to date writes nothing, but its folder is still among the sources.
  const generated = allRoots(report).filter((root) => isBuildOutput(report, root));
  const addedRoots = goal.startsWith('add-') ? [] : (ran?.addedRoots ?? []);
  const makesSources =
    ran?.written.some((file) => SOURCE.test(file)) ||
    addedRoots.some((root) => allRoots(report).includes(root)) ||
    (/generate|process/.test(phase) && paths.some((path) => generated.some((root) => isWithin(root, path))));
  const feedsClasses = paths.some((path) =>
    [module.main.output, module.test.output].some((top) => isWithin(top, path)),
  );
  const makes =
    makesSources || ran?.written.length || addedRoots.length || (feedsClasses && phase.includes('resources'));
  if (!ran || !makes) return { inputs: files };

  const beside = makesSources ? files.map(dirname).filter((path) => couldBeInput(report, module, path, words)) : [];
  const unclaimed = unclaimedPaths(report, module, makesSources ? module.folder : join(module.folder, 'src'));
  const folders = [...named, ...beside].filter(
    (path) => !isFile(path) && !sources.some((root) => overlaps(root, path)),
  );
  const inputs = [...files, ...folders, ...unclaimed]
    .filter((path) => !ran.written.some((file) => isWithin(path, file)))
    .flatMap((path) => (basename(path) === '.git' ? [join(path, 'HEAD'), join(path, 'logs/HEAD')] : path));
  const readsSources =
    (makesSources && ran.asksForSources) ||
    named.some((path) => isFolder(path) && sources.some((root) => overlaps(root, path)));
  const made = makesSources ? 'sources' : 'files';
  if (ran.written.some((file) => file.endsWith('.class'))) return { inputs, needsTool: `${title} writes classes` };
  if (readsSources) return { inputs, needsTool: `${title} makes ${made} from sources` };
  const helper = report.modules.find((other) => other !== module && runsCodeOf(other, step, words));
  return { inputs, needsTool: helper && `${title} makes ${made} with the classes of ${helper.name}` };
}

const allRoots = ({ modules }: Report): string[] => modules.flatMap(({ main, test }) => [...main.roots, ...test.roots]);

/** Whatever may be a path in a mojo's configuration, or in a script that it names. */
function wordsOf(module: ModuleReport, { configuration }: Mojo): string[] {
  const split = (text: string): string[] => text.split(/[\s"'`,;=()<>]+/);
  const texts = descendants(configuration).map(({ text }) => text.trim());
  const words = [...texts.filter((text) => !text.includes('\n')), ...texts.flatMap(split)];
  const scripts = [...new Set(words.map((word) => resolve(module.folder, word)))].filter(
    (path) => SCRIPT.test(path) && isFile(path) && (tryStat(path)?.size ?? 0) < MAX_SCRIPT_BYTES,
  );
  const inScripts = scripts.flatMap((file) =>
    split(readFileSync(file, 'utf8')).filter((word) => /\w[./]\w/.test(word)),
  );
  const withoutGlob = (word: string): string => word.replace(/^file:(\/\/)?|^\$\{?\w+\}?\/|[^\\/]*[*?].*/g, '');
  return [...new Set([...words, ...inScripts].map(withoutGlob))].filter((word) => word && !word.includes('\0'));
}

function couldBeInput(report: Report, module: ModuleReport, path: string, words: readonly string[]): boolean {
  if (isWithin(path, module.folder) || isBuildOutput(report, path)) return false;
  const isOwn = isWithin(report.base, path) || isWithin(module.folder, path);
  if (isFile(path)) return isOwn || !path.endsWith('.jar');
  // A missing path counts where a parameter spelled it out, as it does for a folder that a generator would read.
  if (!isFolder(path)) return isOwn && words.includes(path) && isAbsolute(path);
  const holdsModule = report.modules.some(({ folder }) => isWithin(path, folder));
  return (
    !holdsModule &&
    (isOwn || (isWithin(dirname(report.base), path) && !/[\\/]\./.test(path.slice(dirname(report.base).length))))
  );
}

/** All that lies in a folder besides sources, resources, build output and other modules. */
function unclaimedPaths(report: Report, module: ModuleReport, top: string): string[] {
  const claimed = report.modules
    .flatMap(({ folder, buildFolder, main, test }) => [
      ...[folder, buildFolder, main.output, test.output, ...main.roots, ...test.roots],
      ...[main, test].flatMap(({ resources }) => resources.children.flatMap((item) => textIn(item, 'directory') ?? [])),
      ...['main', 'test'].map((set) => join(folder, 'src', set, 'groovy')),
    ])
    .map((path) => resolve(module.folder, path));
  const visit = (folder: string): string[] =>
    listFolder(folder).flatMap(({ name }) => {
      const path = join(folder, name);
      if (!isVisible(name) || name === 'node_modules' || claimed.includes(path)) return [];
      return claimed.some((inner) => isWithin(path, inner)) ? visit(path) : path;
    });
  return claimed.includes(top) && top !== module.folder ? [] : visit(top);
}

const runsCodeOf = ({ name, main }: ModuleReport, step: Mojo, words: readonly string[]): boolean =>
  step.artifacts.includes(name) ||
  words.some((word) => word === main.output || isFile(join(main.output, `${word.replaceAll('.', '/')}.class`)));
