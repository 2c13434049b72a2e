import { tool } from '../../core/app/tool.ts';

export const NVIM = tool({
  id: 'nvim',
  name: 'Neovim',
  program: 'nvim',
  version: { args: ['--version'], minimum: '0.11' },
  group: 'editor',
  optional: 'serves as the editor',
  packages: { conda: ['nvim>=0.11'], brew: ['neovim'], byHand: 'Install Neovim 0.11 or newer from neovim.io' },
});

/** `lua/shine/node.lua` finds it too, since it has to before there is a host. */
export const NODE = tool({
  id: 'node',
  name: 'Node',
  program: 'node',
  version: { args: ['--version'], minimum: '20' },
  group: 'editor',
  packages: { conda: ['nodejs>=20'], brew: ['node'], byHand: 'Install Node 20 or newer from nodejs.org' },
});
