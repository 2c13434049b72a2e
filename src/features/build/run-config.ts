import * as v from 'valibot';
import { ShineError } from '../../base/errors.ts';
import { isFolder, resolveTyped, shortPath } from '../../base/fs/paths.ts';
import { projectPath } from '../../base/locations.ts';
import { didYouMean } from '../../base/text/did-you-mean.ts';
import type { Context } from '../../core/app/context.ts';
import { readState, type StoredFormat, updateState } from '../../core/config/store.ts';
import { classNameOf, isQualifiedName } from '../project/class-name.ts';
import type { Project } from '../project/language-api.ts';
import { findProjectToBuild } from './buildable.ts';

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
  schema: v.object({
    args: v.array(v.string()),
    env: v.record(v.string(), v.string()),
    cwd: v.nullish(v.string()),
    main: v.nullish(v.string()),
  }),
};

const storedFile = ({ root }: Project): string => projectPath('state', root, 'run.json');

export const readRunConfig = ({ ui }: Context, project: Project): RunConfig =>
  readState(ui, storedFile(project), FORMAT) ?? EMPTY;

export async function configure(ctx: Context, [setting, ...values]: readonly string[]): Promise<RunConfig> {
  const project = await findProjectToBuild(ctx);
  const shown = readRunConfig(ctx, project);
  if (setting === undefined) return shown;
  const [value, extra] = values;
  if (extra !== undefined && !['args', 'env'].includes(setting)) {
    throw new ShineError('usage', `${setting} takes one value. Put quotes around a value with spaces.`);
  }
  const changes: Record<string, () => Promise<Partial<RunConfig>>> = {
    args: async () => ({ args: values }),
    env: async () => ({ env: value ? parseEnvironment(values) : {} }),
    cwd: async () => ({ cwd: value ? shortPath(project.root, resolveWorkingFolder(ctx.cwd, value)) : null }),
    main: async () => ({ main: value ? await resolveMainClass(ctx, project, value) : null }),
    reset: async () => EMPTY,
  };
  if (!Object.hasOwn(changes, setting)) {
    const known = Object.keys(changes);
    throw new ShineError(
      'usage',
      `Unknown run setting "${setting}".${didYouMean(setting, known)} There are: ${known.join(', ')}.`,
    );
  }
  const change = await changes[setting]?.();
  const addsVariables = setting === 'env' && value;
  return updateState(storedFile(project), FORMAT, (old = EMPTY) =>
    addsVariables ? { ...old, env: { ...old.env, ...change?.env } } : { ...old, ...change },
  );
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

export function resolveWorkingFolder(base: string, typed: string): string {
  const folder = resolveTyped(base, typed);
  if (isFolder(folder)) return folder;
  throw new ShineError(
    'no-folder',
    `The run's folder ${folder} does not exist. Create it, or change it with "run config cwd".`,
  );
}

/** The class that a name, or a source file's path, stands for. */
export async function resolveMainClass(ctx: Context, project: Project, typed: string): Promise<string> {
  const isPath = project.language.extensions.some((suffix) => typed.endsWith(suffix));
  const mainOf = (await project.language.build?.())?.mainOf ?? classNameOf;
  const name = isPath ? mainOf(project, resolveTyped(ctx.cwd, typed)) : typed;
  if (name && isQualifiedName(name)) return name;
  throw new ShineError(
    'bad-name',
    `${typed} is neither a class's name nor a source file of ${project.name}. Name one, as in com.example.Main.`,
  );
}
