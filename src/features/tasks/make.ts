import { dirname, resolve } from 'node:path';
import { isExecutable, isWithin } from '../../base/fs/paths.ts';
import { choose } from '../../core/editor/ui.ts';
import type { FolderRunner, Verb } from './language-api.ts';
import { type Makefile, readMakefile } from './makefile.ts';
import { toolStep } from './step.ts';

const TARGETS: Record<Verb, string[]> = {
  build: ['build'],
  release: ['release'],
  run: ['run', 'start', 'serve'],
  test: ['test', 'tests', 'check'],
  clean: ['clean'],
};
/** A first target of such a name is no build, and the keys must not start it as one. */
const OTHER_WORK =
  /^(help|usage|run|start|serve|dev|watch|up|tests?|check|lint|fmt|format|(dist|real)?clean|(un)?install|deploy|publish|push|upload|release)([-_].*)?$/;
/** Make's and the compilers' messages are read, so they must not be translated. */
const ENGLISH = { LANGUAGE: 'en' };

/** For a recipe's `$(ARGS)`, which make expands and a shell then splits. */
const asVariable = (args: readonly string[]): string =>
  `ARGS=${args.map((word) => (/^[\w./=:,@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(' ')}`.replaceAll(
    '$',
    '$$$$',
  );

export function makeRunner(file: string): FolderRunner {
  const root = dirname(file);
  let known: Makefile | undefined;
  const read = (): Makefile => (known ??= readMakefile(file));
  const make = (...words: string[]) => toolStep(root, ['make', ...words], { env: ENGLISH, entersFolders: true });
  const isTask = (name: string): boolean => {
    const { rules, phony } = read();
    const rule = rules.get(name);
    // `build` may be the rule for a folder of that name.
    const makesFolder = rule?.recipe.length && rule.recipe.every((line) => /^[@-]*(mkdir|\$\(MKDIR)|^$/.test(line));
    return !!rule && (phony.has(name) || !makesFolder);
  };
  /** A program may have such a name too, but then its rule writes it. */
  const buildsFirst = (): boolean => {
    const { goal = '', rules, phony } = read();
    const { recipe = [], needs = [] } = rules.get(goal) ?? {};
    const isWritten = recipe.length
      ? recipe.some((line) => line.includes('$@') || /\s-o\s*(\S+)/.exec(line)?.[1] === goal)
      : needs.some((name) => /\.(o|c|cc|cpp)$/.test(name));
    return !OTHER_WORK.test(goal) || (isWritten && !phony.has(goal));
  };
  const taskFor = (verb: Verb): string | undefined => {
    if (verb !== 'build') return TARGETS[verb].find(isTask);
    return read().goal === 'all' ? 'all' : [...TARGETS.build, ...(buildsFirst() ? [] : ['all'])].find(isTask);
  };
  return {
    tool: 'make',
    file,
    list: () =>
      [...read().rules.values()].flatMap(({ name, comment }) =>
        /\.(o|obj|lo|d|class)$/.test(name) ? [] : { name, detail: comment },
      ),
    plan: (_ctx, name, args) => make(name, ...args),
    mayKnow: () => true,
    denies: (line, name) => line.includes('No rule to make target') && line.includes(`${name}'.`),
    lacks: (verb) => `no ${verb} target`,
    taskFor,
    passOn: (args) => (args.length ? [asVariable(args)] : []),
    async fallback(ctx, verb, args) {
      if (verb !== 'run') return verb === 'build' && buildsFirst() ? make() : undefined;
      const programs = findPrograms(read(), root);
      const choices = programs.map((value) => ({ label: value, value }));
      const several = `${file} builds several programs: ${programs.join(', ')}. Add a run target that starts one.`;
      const program = programs.length > 1 ? await choose(ctx, 'Which program?', choices, several) : programs[0];
      return program === undefined ? undefined : toolStep(root, [resolve(root, program), ...args]);
    },
  };
}

/** The programs that a plain `make` has built: its goal, else the nearest that the goal needs. */
function findPrograms({ rules, goal }: Makefile, root: string): string[] {
  const isProgram = (name: string): boolean =>
    !/\.(so|dylib|dll|a|sh)(\.\d+)*$/.test(name) &&
    isWithin(root, resolve(root, name)) &&
    isExecutable(resolve(root, name));
  const seen = new Set<string>();
  for (let level = goal ? [goal] : []; level.length; ) {
    for (const name of level) seen.add(name);
    const written = level
      .flatMap((name) => rules.get(name)?.recipe ?? [])
      .flatMap((line) => /\s-o\s*([^\s$]+)/.exec(line)?.[1] ?? []);
    const programs = [...new Set([...level, ...written])].filter(isProgram);
    if (programs.length) return programs;
    level = level.flatMap((name) => rules.get(name)?.needs ?? []).filter((name) => !seen.has(name));
  }
  return [];
}
