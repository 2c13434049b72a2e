import { resolveTyped, toSlashes } from '../../base/fs/paths.ts';
import type { Context } from '../../core/app/context.ts';
import type { Feature } from '../../core/app/feature.ts';
import { type Command, command } from '../../core/commands/command.ts';
import { findConfiguration } from '../../core/config/config-points.ts';
import type { EditorCall } from '../../core/editor/find-editor.ts';
import { configCommands } from './config/commands.ts';
import { editorCommands } from './editor/commands.ts';
import { packageCommands } from './packages/commands.ts';
import { scriptCommands } from './scripts/commands.ts';
import { INTERPRETERS, PACKAGE_DESTINATION, SOURCE_ORDER } from './settings.ts';

const eventCommands: Command[] = [
  command({
    words: ['codemodel', 'publish'],
    summary: 'Publish an event to reactive scripts and autocommands',
    params: [{ name: 'WORDS', summary: "The event's words", rest: true }],
    async run(ctx, { params }) {
      const words = params.length > 1 ? params : (await import('./quoting.ts')).splitCommand(params[0] ?? '');
      await (await import('./publish.ts')).publish(ctx, words);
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
      const script = (await (await reactive()).reactiveScripts(ctx)).find(({ name }) => name === params[0]);
      return !script || script.problem ? 'unknown' : script.service ? 'ready-service' : 'ready';
    },
    render: (text) => text,
  }),
];

const editor = () => import('./editor/perform.ts');
const reactive = () => import('./reactive/react.ts');

/** The other end of `callEditor`: a peer method that only the addressed host carries out. */
function addressed(work: (ctx: Context, words: readonly string[]) => Promise<unknown>) {
  return async (ctx: Context, { pid, words, cwd }: EditorCall) => {
    // The context comes from whichever command ran last, whose end is not this call's.
    const own = { ...ctx, cwd, yes: false, nesting: undefined, signal: new AbortController().signal };
    return pid === process.pid ? { result: await work(own, words) } : undefined;
  };
}

export const extensions: Feature = {
  groups: {
    editor: 'Act on the Neovim that has this project open',
    'package src': 'Manage the lists that packages are found in by name',
  },
  settings: [INTERPRETERS, PACKAGE_DESTINATION, SOURCE_ORDER],
  commands: [...scriptCommands, ...configCommands, ...editorCommands, ...packageCommands, ...eventCommands],
  sources: async (ctx) => (await import('./scripts/sources.ts')).scriptSources(ctx),
  onEvent: async (ctx, name, data) => (await reactive()).onEvent(ctx, name, data),
  shutDown: async () => (await reactive()).shutDown(),
  peerMethods: {
    'editor.claim': async (ctx) => (await editor()).matchEditor(ctx),
    'editor.run': addressed(async (ctx, words) => (await editor()).inEditor(ctx, words)),
    'event.publish': addressed(async (ctx, words) => (await reactive()).relay(ctx, words, true)),
    'event.announce': addressed(async (ctx, words) => (await reactive()).relay(ctx, words)),
  },
};
