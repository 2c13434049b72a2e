import type { Language } from '../../core/app/language.ts';
import { templates } from './templates.ts';
import { HAXE, INSTALL_LIBRARIES, LANGUAGE_SERVER, LIME_TARGET, NEKO } from './tools.ts';

export const haxe: Language = {
  id: 'haxe',
  name: 'Haxe',
  author: 'Shine',
  description: 'Haxe projects from HaxeDevelop, Moonshine, Lime or a bare .hxml',
  extensions: ['.hx'],
  syntax: { grammars: async () => (await import('./syntax.ts')).grammars, filetypes: { '.hxproj': 'xml' } },
  outline: async () => (await import('./outline.ts')).outline,
  settings: [LIME_TARGET, LANGUAGE_SERVER, INSTALL_LIBRARIES],
  tools: [HAXE, NEKO],
  templates,
  server: [
    {
      name: 'haxe-language-server',
      start: async (workspace) => (await import('./server/haxe-language-server.ts')).haxeLanguageServer(workspace),
    },
    {
      name: 'Haxe compiler',
      start: async (workspace) => (await import('./server/compiler-server.ts')).compilerServer(workspace),
    },
  ],
  project: {
    kinds: [
      { marker: '*.hxproj', rank: 0, load: async () => (await import('./hxproj.ts')).hxproj },
      { marker: 'build.hxml', rank: 20, load: async () => (await import('./hxml.ts')).hxml },
      { marker: '*.hxml', rank: 21, load: async () => (await import('./hxml.ts')).hxml },
    ],
    model: async (project, loader) => (await import('./model.ts')).loadHaxeModel(project, loader),
    adopt: async (root, files) => (await import('./adopt.ts')).adopt(root, files),
  },
  debug: async () => (await import('./debug/index.ts')).debugHaxe,
  build: async () => (await import('./builder.ts')).builder,
};
