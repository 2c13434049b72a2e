import type { Setting } from '../../core/config/settings.ts';

export const THEMES = ['light', 'dark', 'monokai', 'none'];

export const THEME: Setting<string> = {
  key: 'theme',
  summary: "Shine's colours for all of Neovim; none leaves your own colour scheme. A local value has no effect",
  default: 'none',
  choices: THEMES,
};

export const PAIRS: Setting<boolean> = {
  key: 'pairs',
  summary: 'Close brackets and quotes as you type, unless a pairs plugin is loaded',
  default: true,
};
