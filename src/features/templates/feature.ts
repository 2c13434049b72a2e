import { shortPath } from '../../base/fs/paths.ts';
import { columns } from '../../base/text/format-text.ts';
import type { Context } from '../../core/app/context.ts';
import type { Feature } from '../../core/app/feature.ts';
import { command, type Parameter } from '../../core/commands/command.ts';
import { inProject } from '../project/feature.ts';
import type { Template } from './language-api.ts';

const loadTemplates = async (ctx: Context, kind?: Template['kind']): Promise<Template[]> =>
  (await import('./catalogue.ts')).loadTemplates(ctx, kind);
const completeName = (kind?: Template['kind']) => async (ctx: Context) =>
  (await loadTemplates(ctx, kind)).map(({ name }) => name);

async function fitting(ctx: Context) {
  const project = await (await import('../project/find.ts')).findProject(ctx, { quiet: true });
  return (await import('./new-file.ts')).loadFileTemplatesFor(ctx, project);
}

const NAME: Parameter = { name: 'NAME', summary: 'A name from "template list"', complete: completeName() };

export const templates: Feature = {
  groups: { new: 'Make a project or a file from a template', template: 'List and change templates' },
  menu: async (ctx) => [(await inProject(ctx)) ? ['new', 'file'] : ['new', 'project']],
  commands: [
    command({
      words: ['new', 'project'],
      anywhere: true,
      summary: 'Make a project from a template, and open it',
      details:
        'The project is named after its folder. A name that is no identifier is turned into one: my-game gives MyGame.',
      params: [
        { name: 'TEMPLATE', summary: 'The kind of project', optional: true, complete: completeName('project') },
        { name: 'DIR', summary: 'A new or empty folder', optional: true, complete: 'folder' },
      ],
      options: [{ name: 'name', value: 'NAME', summary: "The project's name, if not the folder's" }],
      run: async (ctx, args) => (await import('./new-project.ts')).newProject(ctx, args.params, args.value('name')),
      render: ({ name, root }, { cwd }) => `Created ${name} in ${shortPath(cwd, root)}. Go there, and: shine run`,
      view: ({ name }) => `Created ${name}. <F5> runs it, and :Shine lists more`,
    }),
    command({
      words: ['new', 'file'],
      summary: 'Make a class or another file from a template',
      details: 'A qualified name starts at the source folder. A plain one goes beside the current source file.',
      params: [
        {
          name: 'TEMPLATE',
          summary: 'Such as class, interface, enum or xml',
          optional: true,
          complete: async (ctx) => (await fitting(ctx)).map(({ word }) => word),
        },
        { name: 'NAME', summary: 'Such as Cart or com.example.Cart; or a path', optional: true },
      ],
      options: [
        { name: 'extends', value: 'TYPE', summary: 'Its parent. A qualified name is imported' },
        { name: 'implements', value: 'TYPE,...', summary: 'Its interfaces' },
        { name: 'modifier', value: 'WORD', summary: 'Such as final or abstract; can be repeated' },
      ],
      run: async (ctx, args) => (await import('./new-file.ts')).newFile(ctx, args),
      render: ({ file }, { cwd }) => `Created ${shortPath(cwd, file)}`,
    }),
    command({
      words: ['template', 'list'],
      summary: 'List the project templates, and the file templates that fit here',
      run: async (ctx): Promise<Template[]> => [
        ...(await loadTemplates(ctx, 'project')),
        ...(await fitting(ctx)).map(({ word, language, ...template }) => template),
      ],
      render: (list) =>
        columns(
          list.map(({ kind, name, origin, description, title }) => [kind, name, origin, description || title]),
          79,
        ),
    }),
    command({
      words: ['template', 'edit'],
      summary: "Edit your own copy of a template, which replaces Shine's",
      params: [NAME],
      options: [{ name: 'local', summary: "Keep the copy in this project's configuration" }],
      run: async (ctx, args) =>
        (await import('./customise.ts')).editTemplate(ctx, args.params[0] ?? '', args.has('local')),
      render: ({ path }) => path,
    }),
    command({
      words: ['template', 'reset'],
      summary: 'Delete your copy of a template',
      params: [NAME],
      run: async (ctx, { params }) => (await import('./customise.ts')).resetTemplate(ctx, params[0] ?? ''),
      render: ({ path }) => `Deleted ${path}`,
    }),
  ],
};
