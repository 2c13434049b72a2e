import type { Setting } from '../../../core/config/settings.ts';

export const LANGUAGE_SERVER: Setting<string> = {
  key: 'groovy.languageServer',
  summary: "The Groovy language server's jar or program. Without it, groovy-language-server on PATH",
  default: '',
  needsTrust: true,
};
