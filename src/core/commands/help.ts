import { columns, wrap } from '../../base/text/format-text.ts';
import { GLOBAL_OPTIONS, longFlag } from './arguments.ts';
import type { Option, Parameter } from './command.ts';
import { type CommandNode, visibleChildren } from './command-tree.ts';

interface Entry {
  name: string;
  summary: string;
}

export interface Help {
  words: readonly string[];
  usage: string;
  summary: string;
  details: string;
  commands: Entry[];
  params: Entry[];
  options: Entry[];
}

export function helpOf(node: CommandNode): Help {
  const { command, words, summary } = node;
  const { options = [], params = [], details = '' } = command ?? {};
  const takes = [...options.map((option) => `[${flagUsage(option)}]`), ...params.map(parameterUsage)];
  return {
    words,
    usage: [...words, ...(command && words.length ? takes : ['COMMAND'])].join(' '),
    summary,
    details,
    commands: visibleChildren(node).map(([name, child]) => ({ name, summary: child.summary })),
    params: params.map(({ name, summary }) => ({ name, summary })),
    options: (words.length ? options : GLOBAL_OPTIONS).map((option) => ({
      name: `${option.short ? `-${option.short}, ` : ''}${flagUsage(option)}`,
      summary: option.summary,
    })),
  };
}

export function renderHelp(help: Help, prefix: string): string[] {
  const row = ({ name, summary }: Entry): string[] => [`  ${name}`, summary];
  const section = (title: string, entries: Entry[]): string[] =>
    entries.length ? ['', title, ...columns(entries.map(row), 79)] : [];
  return [
    `Usage: ${prefix} ${help.usage}`,
    ...[help.summary, help.details].flatMap((text) => (text ? ['', ...wrap(text, 79)] : [])),
    ...section('Commands:', help.commands),
    ...section('Parameters:', help.params),
    ...section('Options:', help.options),
  ];
}

const flagUsage = (option: Option): string => longFlag(option) + (option.value ? ` ${option.value}` : '');

function parameterUsage({ name, optional, rest }: Parameter): string {
  const text = rest ? `${name}...` : name;
  return optional ? `[${text}]` : text;
}
