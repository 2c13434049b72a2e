import { ShineError } from '../../base/errors.ts';
import { isFolder, resolveTyped, shortPath } from '../../base/fs/paths.ts';
import { projectPath } from '../../base/locations.ts';
import { didYouMean } from '../../base/text/did-you-mean.ts';
import { isRecord, isStringList } from '../../base/type-guards.ts';
import type { Context } from '../../core/app/context.ts';
import { readStored, type StoredFormat, writeState } from '../../core/config/store.ts';
import { classNameOf, isQualifiedName } from '../project/class-name.ts';
import type { Project } from '../project/language-api.ts';
import { projectToBuild } from './buildable.ts';

export interface RunConfig {
  args: string[];
  env: Record<string, string>;
  /** Relative to the project's root, where it lies below it. */
  cwd: string | null;
  main: string | null;
}

const EMPTY: RunConfig = { args: [], env: {}, cwd: null, main: null };

const FORMAT: StoredFormat<RunConfig> = {
  version: 1,
  valid: ({ args, env, cwd, main }) =>
    isStringList(args) && isRecord(env) && isStringList([...Object.values(env), cwd ?? '', main ?? '']),
};

const fileOf = ({ root }: Project): string => projectPath('state', root, 'run.json');

export const readRunConfig = (project: Project): RunConfig => readStored(fileOf(project), FORMAT) ?? EMPTY;

export async function configure(ctx: Context, [setting, ...values]: readonly string[]): Promise<RunConfig> {
  const project = await projectToBuild(ctx);
  if (setting === undefined) return readRunConfig(project);
  const [value, extra] = values;
  if (extra !== undefined && !['args', 'env'].includes(setting)) {
    throw new ShineError('usage', `${setting} takes one value. Put quotes around a value with spaces.`);
  }
  const changes: Record<string, () => Promise<Partial<RunConfig>>> = {
    args: async () => ({ args: values }),
    env: async () => ({ env: value ? { ...readRunConfig(project).env, ...parseEnvironment(values) } : {} }),
    cwd: async () => ({ cwd: value ? shortPath(project.root, workingFolder(ctx.cwd, value)) : null }),
    main: async () => ({ main: value ? await mainClass(ctx, project, value) : null }),
    reset: async () => EMPTY,
  };
  if (!Object.hasOwn(changes, setting)) {
    const known = Object.keys(changes);
    throw new ShineError(
      'usage',
      `Unknown run setting "${setting}".${didYouMean(setting, known)} There are: ${known.join(', ')}.`,
    );
  }
  const config = { ...readRunConfig(project), ...(await changes[setting]?.()) };
  writeState(fileOf(project), FORMAT, config);
  return config;
}

export function parseEnvironment(pairs: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    pairs.map((pair) => {
      const at = pair.indexOf('=');
      if (at < 1) throw new ShineError('usage', `"${pair}" sets no variable. Write it as NAME=VALUE.`);
      return [pair.slice(0, at), pair.slice(at + 1)];
    }),
  );
}

export function workingFolder(base: string, typed: string): string {
  const folder = resolveTyped(base, typed);
  if (isFolder(folder)) return folder;
  throw new ShineError(
    'no-folder',
    `The run's folder ${folder} does not exist. Create it, or change it with "run config cwd".`,
  );
}

/** The class that a name, or a source file's path, stands for. */
export async function mainClass(ctx: Context, project: Project, typed: string): Promise<string> {
  const isPath = project.language.extensions.some((suffix) => typed.endsWith(suffix));
  const mainOf = (await project.language.build?.())?.mainOf ?? classNameOf;
  const name = isPath ? mainOf(project, resolveTyped(ctx.cwd, typed)) : typed;
  if (name && isQualifiedName(name)) return name;
  throw new ShineError(
    'bad-name',
    `${typed} is neither a class's name nor a source file of ${project.name}. Name one, as in com.example.Main.`,
  );
}
