import type { Setting } from '../../../core/config/settings.ts';

export const LANGUAGE_SERVER: Setting<string> = {
  key: 'actionscript.languageServer',
  summary: "The folder of the unpacked as3mxml extension. Without it, the one among VS Code's extensions",
  default: '',
  needsTrust: true,
};
