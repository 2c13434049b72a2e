import { Status } from '../../base/errors.ts';
import { columns, wrap } from '../../base/text/format-text.ts';
import type { Feature } from '../../core/app/feature.ts';
import { command } from '../../core/commands/command.ts';
import { NODE, NVIM } from './definitions.ts';
import type { Report } from './doctor.ts';
import type { Installed } from './install.ts';
import type { ToolState } from './tool-state.ts';

const toolState = () => import('./tool-state.ts');

export const tools: Feature = {
  tools: [NVIM, NODE],
  commands: [
    command({
      words: ['tools'],
      summary: 'List the programs that Shine uses, and where it finds them',
      run: async (ctx) => (await toolState()).readToolStates(ctx),
      render: renderTools,
    }),
    command({
      words: ['tools', 'install'],
      summary: 'Install what a language needs and this machine lacks',
      details: "Tools go into Shine's data folder, so this needs no root.",
      params: [
        {
          name: 'LANGUAGE',
          summary: 'A language, one tool of it, or all',
          rest: true,
          complete: async (ctx) => (await toolState()).installNames(ctx),
        },
      ],
      options: [{ name: 'force', summary: 'Install a fresh copy even if a suitable one is found' }],
      run: async (ctx, args) => (await import('./install.ts')).installNamed(ctx, args.params, args.has('force')),
      render: renderInstalled,
      status: ({ ok }) => (ok ? Status.done : Status.failed),
    }),
    command({
      words: ['doctor'],
      anywhere: true,
      summary: 'Check the tools, the settings and the project, and say how to fix what is wrong',
      details: 'In Neovim, :checkhealth shine shows the same report.',
      run: async (ctx) => (await import('./doctor.ts')).runChecks(ctx),
      render: renderReport,
      status: ({ ok }) => (ok ? Status.done : Status.failed),
    }),
  ],
};

const WIDTH = 79;

function renderTools(states: readonly ToolState[]): string[] {
  const rows = states.map(({ id, group, version, path, optional }) => {
    return [id, group, version ?? '-', path ?? (optional ? 'missing (optional)' : 'missing')];
  });
  return columns([['TOOL', 'FOR', 'VERSION', 'PATH'], ...rows]);
}

function renderInstalled({ tools }: { ok: boolean; tools: Installed[] }): string[] {
  const list = (label: string, action: Installed['action']): string[] => {
    const names = tools
      .filter((tool) => tool.action === action)
      .map(({ name, version }) => (version ? `${name} ${version}` : name));
    return names.length ? [`${label}: ${names.join(', ')}.`] : [];
  };
  const summary = [...list('Installed', 'installed'), ...list('Already there', 'found')].join(' ');
  return [summary || [], tools.flatMap(({ problem }) => problem ?? [])].flat();
}

function renderReport({ sections }: Report): string[] {
  const lines = sections.flatMap(({ title, checks }) => [
    '',
    title,
    ...checks.flatMap(({ level, text }) => {
      const head = `  ${level === 'info' ? '' : level.toUpperCase()}`.padEnd(11);
      return wrap(text, WIDTH - head.length).map((line, index) => (index ? ' '.repeat(head.length) : head) + line);
    }),
  ]);
  return lines.slice(1);
}
