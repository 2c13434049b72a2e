import type { Feature } from '../../core/app/feature.ts';
import { command } from '../../core/commands/command.ts';

const shells = () => import('./completion-shells.ts');

export const shellCompletion: Feature = {
  commands: [
    command({
      words: ['completion'],
      summary: 'Print the script that gives a shell Tab completion',
      details:
        'For bash or zsh, put this in its rc file: eval "$(shine completion bash)". For fish: shine completion fish | source',
      params: [{ name: 'SHELL', summary: 'bash, zsh or fish', complete: ['bash', 'zsh', 'fish'] }],
      run: async (_ctx, { params: [shell = ''] }) => ({ script: (await shells()).shellNamed(shell).script }),
      render: ({ script }) => script.split('\n'),
    }),
    command({
      words: ['completion', 'answer'],
      summary: "Answer a shell's Tab key",
      hidden: true,
      params: [
        { name: 'SHELL', summary: 'The shell that asks' },
        { name: 'LINE', summary: 'The command line up to the cursor, as typed' },
        { name: 'END', summary: 'The part of it that bash will replace', optional: true },
      ],
      run: async (ctx, { params: [shell = '', line = '', end = ''] }) => (await shells()).answer(ctx, shell, line, end),
      render: (lines) => lines,
    }),
  ],
};
