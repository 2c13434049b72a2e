import type { Context } from '../../core/app/context.ts';
import type { Feature } from '../../core/app/feature.ts';
import type { EditorCall } from '../../core/editor/find-editor.ts';
import { configCommands } from './config/commands.ts';
import { editorCommands } from './editor/commands.ts';
import { packageCommands } from './packages/commands.ts';
import { eventCommands } from './reactive/commands.ts';
import { scriptCommands } from './scripts/commands.ts';
import { INTERPRETERS, PACKAGE_DESTINATION, SOURCE_ORDER } from './settings.ts';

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
