import { tool } from '../../core/app/tool.ts';

export const GIT = tool({
  id: 'git',
  name: 'Git',
  program: 'git',
  version: { args: ['--version'], minimum: '2.30' },
  group: 'git',
  optional: 'does the work of the git commands',
  packages: { conda: ['git>=2.30'], brew: ['git'], byHand: 'Install Git 2.30 or newer from git-scm.com' },
});
