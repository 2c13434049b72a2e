import { resolveTyped, toSlashes } from '../../../base/fs/paths.ts';
import { type Command, command } from '../../../core/commands/command.ts';
import { findConfiguration } from '../../../core/config/config-points.ts';

export const eventCommands: Command[] = [
  command({
    words: ['codemodel', 'publish'],
    summary: 'Publish an event to reactive scripts and autocommands',
    params: [{ name: 'WORDS', summary: "The event's words", rest: true }],
    async run(ctx, { params }) {
      const words = params.length > 1 ? params : (await import('../quoting.ts')).splitCommand(params[0] ?? '');
      await (await import('../publish.ts')).publish(ctx, words);
    },
  }),
  command({
    words: ['codemodel', 'get-token-path'],
    summary: "Print the folder that holds a path's configuration point",
    params: [{ name: 'PATH', summary: 'A file or folder', complete: 'file' }],
    async run(ctx, { params }) {
      const { root } = findConfiguration(resolveTyped(ctx.cwd, params[0] ?? ''));
      return root ? toSlashes(root) : 'not-running';
    },
    render: (text) => text,
  }),
  command({
    words: ['codemodel', 'rscript-state'],
    summary: 'Print ready, ready-service or unknown for a reactive script',
    params: [{ name: 'NAME', summary: "The script's name" }],
    async run(ctx, { params }) {
      const script = (await (await import('./react.ts')).reactiveScripts(ctx)).find(({ name }) => name === params[0]);
      return !script || script.problem ? 'unknown' : script.service ? 'ready-service' : 'ready';
    },
    render: (text) => text,
  }),
];
