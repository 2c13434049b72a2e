import type { Feature } from '../../core/app/feature.ts';
import { command } from '../../core/commands/command.ts';
import { PAIRS, THEME, THEMES } from './settings.ts';

export const syntax: Feature = {
  settings: [THEME, PAIRS],
  commands: [
    command({
      words: ['theme'],
      summary: 'Switch the colours of all buffers, and remember the choice',
      params: [
        {
          name: 'NAME',
          summary: 'light, dark, monokai, or none for your own colour scheme',
          optional: true,
          complete: THEMES,
        },
      ],
      run: async (ctx, { params }) => (await import('./theme.ts')).setTheme(ctx, params[0]),
      render: ({ theme }) => `Theme: ${theme}`,
    }),
    command({
      words: ['syntax-cache'],
      summary: "Compile the language plugins' grammars for Neovim",
      hidden: true,
      params: [
        { name: 'NAME', summary: 'Of the cache' },
        { name: 'STAMP', summary: 'By which Neovim tells whether the cache is up to date' },
      ],
      run: async (ctx, { params: [name = '', stamp = ''] }) =>
        (await import('./cache.ts')).cachePlugins(ctx, name, stamp),
    }),
  ],
};
