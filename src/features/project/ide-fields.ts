// What `project set` can change in the sections that FlashDevelop's project files have in common.
import { BUILD_OPTIONS, CLASS_PATHS, type IdeFile, MOVIE } from './ide-file.ts';
import type { Field, OptionValue } from './language-api.ts';

const HOOKS: Record<string, string> = {
  preBuildCommand: 'Programs to run before the compiler, one per value',
  postBuildCommand: 'Programs to run after a good build, one per value',
};

/** The usual fields, the `described` ones, and any other build option that the file holds. */
export function ideFields(ide: IdeFile, options: Record<string, OptionValue>, described: readonly Field[]): Field[] {
  const others = Object.entries(options).filter(([key]) => !described.some((field) => field.key === key));
  return [
    { key: 'main', summary: "The main class's qualified name", type: 'class' },
    { key: 'sources', summary: 'The source folders', type: 'list' },
    { key: 'output', summary: 'Where the build writes its result', type: 'text' },
    ...described,
    ...others.map(
      ([key, value]): Field => ({
        key,
        summary: 'Kept for the IDE that wrote it',
        type: typeof value === 'boolean' ? 'boolean' : 'text',
      }),
    ),
    ...Object.entries(HOOKS).map(([key, summary]): Field => ({ key, summary, type: 'list', value: ide.content(key) })),
  ];
}

/** Changes one of `ideFields`, other than `main`. */
export function withField(
  ide: IdeFile,
  key: string,
  values: readonly string[],
  fields: readonly Field[] = [],
): IdeFile {
  const text = values.join('\n');
  if (key === 'sources') return ide.withPaths(CLASS_PATHS, values);
  if (key === 'output') return ide.withPath(MOVIE, 'path', text);
  if (Object.hasOwn(HOOKS, key)) return ide.withContent(key, text);
  const isFlag = fields.some((field) => field.key === key && field.type === 'boolean');
  return ide.withValue(BUILD_OPTIONS, key, isFlag ? text === 'true' : text);
}
