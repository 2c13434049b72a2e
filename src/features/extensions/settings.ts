import type { Setting } from '../../core/config/settings.ts';

export const INTERPRETERS: Setting<string> = {
  key: 'interpreter.*',
  summary: 'The program that runs extensions with a suffix, as in interpreter.py=pypy3',
  default: '',
  needsTrust: true,
};

export const SOURCE_ORDER: Setting<readonly string[]> = {
  key: 'oi.source.prioritization',
  summary: 'The package sources to look in first',
  default: [],
};

export const PACKAGE_DESTINATION: Setting<string> = {
  key: 'default.package.destination',
  summary: 'Where "package build" puts packages, if not in the working directory',
  default: '',
  needsTrust: true,
};
