import type { ServerOption } from '../../../features/lsp/language-api.ts';

export const server: readonly ServerOption[] = [
  {
    name: 'haxe-language-server',
    start: async (workspace) => (await import('./haxe-language-server.ts')).haxeLanguageServer(workspace),
  },
  {
    name: 'Haxe compiler',
    start: async (workspace) => (await import('./compiler-server.ts')).compilerServer(workspace),
  },
];
