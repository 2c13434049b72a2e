import type { Setting } from '../../core/config/settings.ts';

export const STALL_SECONDS: Setting<number> = {
  key: 'git.stallSeconds',
  summary: 'How long a transfer over http may stand still before it fails; 0 leaves that to git',
  default: 60,
};
