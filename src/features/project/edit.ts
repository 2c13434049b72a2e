import { ShineError } from '../../base/errors.ts';
import { withFileLock } from '../../base/fs/file-lock.ts';
import { realPath } from '../../base/fs/paths.ts';
import { readTextFile, rewriteTextFile } from '../../base/fs/text-file.ts';
import type { Context } from '../../core/app/context.ts';
import { emit } from '../../core/app/events.ts';
import {
  type Form,
  type FormChange,
  type FormProblem,
  formChanges,
  formText,
  unknownKey,
} from '../../core/config/form.ts';
import { isQualifiedName } from './class-name.ts';
import { infoOf, requireProject } from './find.ts';
import type { Field, Project, ProjectInfo } from './language-api.ts';

type Change = Pick<FormChange, 'key' | 'values'>;

export const readFields = (project: Project): Field[] => project.format.fields?.(project) ?? [];

export async function setField(ctx: Context, [key = '', ...values]: readonly string[]): Promise<ProjectInfo> {
  const project = await requireProject(ctx);
  return infoOf(await writeChanges(ctx, project, [validateChange(ctx, project, { key, values })]));
}

export async function settingsForm(ctx: Context): Promise<Form> {
  const project = await requireProject(ctx);
  const fields = editableFields(project).map((field) => ({
    key: field.key,
    summary: describe(field),
    values: valuesOf(project, field),
  }));
  const text = formText(`${project.name}: edit, then :w changes just those values in the project file.`, fields);
  const words = ['project', 'settings'];
  return { file: project.file, ...text, save: [...words, 'save'], reload: words };
}

/** Saves all of a form's changes, or none. */
export async function saveForm(ctx: Context, shown: string, edited: string): Promise<{ problems: FormProblem[] }> {
  const project = await requireProject(ctx);
  const validate = (change: Change): Change => validateChange(ctx, project, change);
  const { changes, problems } = formChanges(shown, edited, validate);
  if (problems.length === 0) await writeChanges(ctx, project, changes.map(validate));
  return { problems };
}

function editableFields(project: Project): Field[] {
  const fields = readFields(project);
  if (fields.length) return fields;
  throw new ShineError('not-editable', `Shine does not change ${project.file}. Edit that file itself.`);
}

function describe({ summary, type, choices }: Field): string {
  const kind = choices
    ? `One of: ${choices.join(', ')}`
    : { boolean: 'true or false', list: 'One line for each' }[type as string];
  return kind ? `${summary}. ${kind}` : summary;
}

function valuesOf(project: Project, { key, value }: Field): string[] {
  const own = key === 'main' || key === 'output' || key === 'sources' ? project[key] : project.options[key];
  return [value ?? own ?? []].flat().flatMap((item) => String(item).match(/\S(?:.*\S)?/g) ?? []);
}

/** Validates a change, and spells its key and values as the format does. */
function validateChange(ctx: Context, project: Project, change: Change): Change {
  const fields = editableFields(project);
  const field =
    fields.find(({ key }) => key === change.key) ??
    fields.find(({ key }) => key.toLowerCase() === change.key.toLowerCase());
  const keys = fields.map(({ key }) => key);
  if (!field) throw unknownKey(change.key, keys, project.file, `${ctx.ui.commandPrefix} project settings`);
  const { key, type } = field;
  const values = change.values.filter((value) => value !== '');
  const [value = ''] = values;
  const refuse = (wanted: string): never => {
    throw new ShineError('bad-value', `${key} must be ${wanted}, not "${values.join(' ')}". Nothing was changed.`);
  };
  if (type === 'list') return { key, values };
  if (values.length > 1) refuse('one value (put quotes around one with spaces)');
  if (type === 'class' && value && !isQualifiedName(value)) refuse("a class's name such as com.example.Main");
  const choices = type === 'boolean' ? ['true', 'false'] : field.choices;
  if (!choices) return { key, values: [value] };
  const choice = choices.find((one) => one.toLowerCase() === value.toLowerCase());
  return { key, values: [choice ?? refuse(`one of ${choices.join(', ')}`)] };
}

async function writeChanges(ctx: Context, project: Project, changes: readonly Change[]): Promise<Project> {
  const real = realPath(project.file);
  if ((await ctx.ui.unsaved()).some((file) => realPath(file) === real)) {
    throw new ShineError('unsaved', `${project.file} has unsaved changes. Save or undo them first.`);
  }
  await withFileLock(real, async () => {
    const file = readTextFile(project.file);
    const current = await requireProject(ctx, { path: project.file });
    const differs = ({ key, values }: Change): boolean =>
      readFields(current).some(
        (field) => field.key === key && valuesOf(current, field).join('\n') !== values.join('\n'),
      );
    const edit = (text: string, { key, values }: Change): string =>
      current.format.edit?.(text, key, values, current) ?? text;
    rewriteTextFile(file, changes.filter(differs).reduce(edit, file.text));
  });
  const changed = await requireProject(ctx, { path: project.file });
  await ctx.ui.reload();
  await emit(ctx, 'ProjectChanged', infoOf(changed));
  return changed;
}
