import type { Setting } from '../../core/config/settings.ts';

export const AUTOSTART: Setting<boolean> = {
  key: 'server.autostart',
  summary: 'Whether opening a file starts its language server. If not, `server restart` does',
  default: true,
};

export const START_SECONDS: Setting<number> = {
  key: 'server.startSeconds',
  summary: 'How long a language server may take to answer its first request',
  default: 120,
};

export const COMMAND: Setting<string> = {
  key: 'server.command.*',
  summary: "The command line of a language server of your own, by a language's id or a file suffix",
  default: '',
  verbatim: true,
  needsTrust: true,
};

export const EXTENSIONS: Setting<readonly string[]> = {
  key: 'server.extensions.*',
  summary: 'The file suffixes that the `server.command` of the same name serves. Without it, the name is the suffix',
  default: [],
};

export const PORT: Setting<number> = {
  key: 'server.port.*',
  summary: 'The port of 127.0.0.1 on which the `server.command` of the same name listens, in place of stdio',
  default: 0,
  needsTrust: true,
};

export const SERVER_SETTINGS: Setting<string> = {
  key: 'server.settings.*',
  summary: "A JSON object of settings for a language's server, merged over those that Shine sends",
  default: '',
  verbatim: true,
  needsTrust: true,
};

/** One member of a family of settings. */
export const memberOf = <T extends Setting>(family: T, name: string): T => ({
  ...family,
  key: family.key.replace('*', () => name),
});
