import type { Setting } from '../../core/config/settings.ts';

export const IDLE_MINUTES: Setting<number> = {
  key: 'build.idleMinutes',
  summary: 'How long a compiler stays warm after a build; 0 starts a cold one every time',
  default: 15,
};

export const RUN_FOCUS: Setting<boolean> = {
  key: 'run.focus',
  summary: 'Move into the terminal when a program starts, ready to type',
  default: false,
};
