import type { Option } from '../../core/commands/command.ts';

export const GLOBAL: Option = { name: 'global', short: 'g', summary: 'Use the global configuration point' };
export const NAMES_ONLY: Option = { name: 'names', short: 'n', summary: 'Show only the names' };
