import * as v from 'valibot';
import { ShineError } from '../../base/errors.ts';
import { isFile, isFolder, resolveTyped, shortPath } from '../../base/fs/paths.ts';
import { projectPath } from '../../base/locations.ts';
import { didYouMean } from '../../base/text/did-you-mean.ts';
import { joinWords } from '../../base/text/words.ts';
import type { Context } from '../../core/app/context.ts';
import { isSourceOf } from '../../core/app/language.ts';
import { readState, readStored, type StoredFormat, updateState } from '../../core/config/store.ts';
import { classNameOf, isQualifiedName } from '../project/class-name.ts';
import { requireProject } from '../project/find.ts';
import type { Project } from '../project/language-api.ts';
import { type Buildable, findBuildable, findTop } from './buildable.ts';

export interface RunConfig {
  args: string[];
  env: Record<string, string>;
  /** Relative to the project's root, where it lies below it. */
  cwd: string | null;
  main: string | null;
  /** Options for the program's JVM. */
  jvm: string[];
  /** Options for Maven or Gradle. */
  tool: string[];
}

/** The unnamed configuration, with the named ones. */
interface Stored extends RunConfig {
  named?: (RunConfig & { name: string })[];
}

const EMPTY: RunConfig = { args: [], env: {}, cwd: null, main: null, jvm: [], tool: [] };

const FIELDS = {
  args: v.array(v.string()),
  env: v.record(v.string(), v.string()),
  cwd: v.nullish(v.string()),
  main: v.nullish(v.string()),
  jvm: v.optional(v.array(v.string())),
  tool: v.optional(v.array(v.string())),
};

const FORMAT: StoredFormat<Stored> = {
  version: 1,
  schema: v.object({ ...FIELDS, named: v.optional(v.array(v.object({ ...FIELDS, name: v.string() }))) }),
};

const storedFile = (root: string): string => projectPath('state', root, 'run.json');

const read = ({ ui }: Context, root: string): Stored => ({ ...EMPTY, ...readState(ui, storedFile(root), FORMAT) });

/** All modules of a build share its unnamed tool options, so that a build of one does not undo that of another. */
export const readToolOptions = (top: string): string[] => readStored(storedFile(top), FORMAT)?.tool ?? [];

/** The configuration of that name, else the unnamed one. A named one with no tool options has the unnamed one's. */
export function readRunConfig(buildable: Buildable, name?: string): RunConfig {
  const { ctx, project } = buildable;
  const { named = [], ...unnamed } = read(ctx, project.root);
  const tool = readToolOptions(findTop(buildable));
  if (name === undefined) return { ...unnamed, tool };
  const found = named.find((config) => config.name === name);
  if (found) return { ...EMPTY, ...found, tool: found.tool?.length ? found.tool : tool };
  const hint = didYouMean(
    name,
    named.map((config) => config.name),
  );
  const next = `Make it with: ${ctx.ui.commandPrefix} run config --name ${joinWords([name])} SETTING VALUE`;
  throw new ShineError('no-config', `${project.name} has no run configuration "${name}".${hint} ${next}`);
}

export async function listRunConfigs(ctx: Context, project?: Project): Promise<string[]> {
  const { root } = project ?? (await requireProject(ctx, { quiet: true }));
  return (read(ctx, root).named ?? []).map(({ name }) => name);
}

/** Changes one setting if there is one. Gives the configuration, and the names of all. */
export async function configure(
  origin: Context,
  [setting, ...values]: readonly string[],
  name?: string,
): Promise<RunConfig & { names: string[] }> {
  if (name?.trim() === '') throw new ShineError('usage', '--name needs a NAME.');
  const buildable = { ...(await findBuildable(origin, { save: false })), ctx: origin };
  const isDeletion = setting === 'reset' && name !== undefined;
  // This fails for a file that a newer Shine wrote, and for a name that nothing has.
  readRunConfig(buildable, isDeletion ? name : undefined);
  if (setting !== undefined) await store(buildable, name, await parseChange(buildable, setting, values), isDeletion);
  const names = await listRunConfigs(origin, buildable.project);
  return { ...readRunConfig(buildable, isDeletion ? undefined : name), names };
}

async function parseChange(
  { ctx, project }: Buildable,
  setting: string,
  values: string[],
): Promise<Partial<RunConfig>> {
  const [value, extra] = values;
  const options = values.filter(Boolean);
  const changes: Record<string, () => Promise<Partial<RunConfig>>> = {
    args: async () => ({ args: values }),
    env: async () => ({ env: value ? parseEnvironment(values) : {} }),
    cwd: async () => ({ cwd: value ? shortPath(project.root, resolveWorkingFolder(ctx.cwd, value)) : null }),
    main: async () => ({ main: value ? await resolveMainClass(ctx, project, value) : null }),
    jvm: async () => ({ jvm: options }),
    tool: async () => ({ tool: options }),
    reset: async () => EMPTY,
  };
  const parse = Object.hasOwn(changes, setting) && changes[setting];
  if (!parse) {
    const known = Object.keys(changes);
    throw new ShineError(
      'usage',
      `Unknown run setting "${setting}".${didYouMean(setting, known)} There are: ${known.join(', ')}.`,
    );
  }
  if (extra !== undefined && ['cwd', 'main', 'reset'].includes(setting)) {
    throw new ShineError('usage', `${setting} takes one value. Put quotes around a value with spaces.`);
  }
  // A goal here would run with every build, even with one that nobody asked for.
  if (['jvm', 'tool'].includes(setting) && /^[^-@]/.test(options[0] ?? '')) {
    throw new ShineError('usage', `${setting} takes options, which start with a dash. "${options[0]}" is none.`);
  }
  return parse();
}

async function store(
  buildable: Buildable,
  name: string | undefined,
  change: Partial<RunConfig>,
  isDeletion: boolean,
): Promise<void> {
  const update = (root: string, apply: (old: Stored) => Stored): Promise<Stored> =>
    updateState(storedFile(root), FORMAT, (old) => apply({ ...EMPTY, ...old }));
  const changed = <T extends RunConfig>(old: T, fields: Partial<RunConfig>): T => {
    const addsVariables = Object.keys(fields.env ?? {}).length > 0;
    return { ...old, ...fields, ...(addsVariables && { env: { ...old.env, ...fields.env } }) };
  };
  const { tool, ...own } = change;
  await update(buildable.project.root, (old) => {
    if (name === undefined) return changed(old, own);
    const others = old.named?.filter((config) => config.name !== name) ?? [];
    const config = changed(old.named?.find((each) => each.name === name) ?? { ...EMPTY, name }, change);
    return { ...old, named: isDeletion ? others : [...others, config].sort((a, b) => a.name.localeCompare(b.name)) };
  });
  if (name === undefined && tool) await update(findTop(buildable), (old) => ({ ...old, tool }));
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

/** A project may hold sources in another language, such as Groovy beside Java. */
export const isSourcePath = ({ cwd }: Context, { language }: Project, typed: string): boolean =>
  isSourceOf(language, typed) || (/[\\/]/.test(typed) && isFile(resolveTyped(cwd, typed)));

/** The class that a name, or a source file's path, stands for. */
export async function resolveMainClass(ctx: Context, project: Project, typed: string): Promise<string> {
  const mainOf = (await project.language.build?.())?.mainOf ?? classNameOf;
  const name = isSourcePath(ctx, project, typed) ? mainOf(project, resolveTyped(ctx.cwd, typed)) : typed;
  if (name && isQualifiedName(name)) return name;
  throw new ShineError(
    'bad-name',
    `${typed} is neither a class's name nor a source file of ${project.name}. Name one, as in com.example.Main.`,
  );
}
