import { columns, wrap } from '../../base/text/format-text.ts';
import type { Report } from './doctor.ts';
import type { Installed, InstallResult } from './install.ts';
import type { ToolState } from './tool-state.ts';

const WIDTH = 79;

export function renderTools(states: readonly ToolState[]): string[] {
  return columns([
    ['TOOL', 'FOR', 'VERSION', 'PATH'],
    ...states.map(({ id, group, version, path, optional }) => [
      id,
      group,
      version ?? '-',
      path ?? (optional ? 'missing (optional)' : 'missing'),
    ]),
  ]);
}

export function renderInstalled({ tools }: InstallResult): string[] {
  const list = (label: string, action: Installed['action']): string[] => {
    const names = tools
      .filter((tool) => tool.action === action)
      .map(({ name, version }) => (version ? `${name} ${version}` : name));
    return names.length ? [`${label}: ${names.join(', ')}.`] : [];
  };
  const summary = [...list('Installed', 'installed'), ...list('Already there', 'found')].join(' ');
  return [summary || [], tools.flatMap(({ problem }) => problem ?? [])].flat();
}

export function renderReport({ sections }: Report): string[] {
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
