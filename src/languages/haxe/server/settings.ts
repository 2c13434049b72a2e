import type { Setting } from '../../../core/config/settings.ts';

export const LANGUAGE_SERVER: Setting<string> = {
  key: 'haxe.languageServer',
  summary: "The path of haxe-language-server's server.js; or `none`, to use the compiler even when that is installed",
  default: '',
  needsTrust: true,
};

export const INSTALL_LIBRARIES: Setting<boolean> = {
  key: 'haxe.installLibraries',
  summary: "Whether a trusted project's missing haxelibs are installed before its language server starts",
  default: true,
};
