import { ShineError } from '../../base/errors.ts';
import { resolveTyped, tryStat } from '../../base/fs/paths.ts';
import { splitList } from '../../base/text/words.ts';
import { isRecord } from '../../base/type-guards.ts';
import type { Ui } from '../editor/ui.ts';
import type { Configuration } from './config-points.ts';
import { readSettingsFile } from './settings-file.ts';
import { checkTrust } from './trust.ts';

export type SettingValue = string | number | boolean | readonly string[];

/** A setting, declared once. Its type is that of its default; validation and the manual follow from it. */
export interface Setting<T extends SettingValue = SettingValue> {
  /** Dotted. A key that ends in `.*` declares a family, read with `Settings.family`. */
  key: string;
  summary: string;
  default: T;
  choices?: readonly string[];
  /** It names a program or its arguments, so a local value waits for trust. */
  needsTrust?: boolean;
  /** Quotes and `#` are part of its value, as in a command line or JSON. */
  verbatim?: boolean;
}

export interface SettingEntry {
  key: string;
  value: string | readonly string[];
  scope: 'local' | 'setup' | 'global';
  /** Where it was set, for messages: `FILE:LINE` or `setup()`. */
  origin: string;
}

/** The settings in force at one place: local beats `setup()`, which beats global. */
export class Settings {
  private read?: SettingEntry[];

  constructor(
    private readonly config: Configuration,
    private readonly setup: Record<string, unknown>,
    private readonly ui: Ui,
  ) {}

  /** Every value that was set, strongest first, declared or not, trusted or not. */
  entries(): SettingEntry[] {
    this.read ??= [...this.fromFiles('local'), ...flattenSetup(this.setup), ...this.fromFiles('global')];
    return this.read;
  }

  /** The value that counts for a setting, if any was set. */
  entry(setting: Setting): SettingEntry | undefined {
    return this.entries().find((entry) => entry.key === setting.key && this.allows(setting, entry));
  }

  get<T extends SettingValue>(setting: Setting<T>): T {
    const entry = this.entry(setting);
    return entry ? (parseSetting(setting, entry.value, entry.origin) as T) : setting.default;
  }

  /** The values of a family such as `interpreter.*`, by what follows the prefix. */
  family<T extends SettingValue>(setting: Setting<T>): Map<string, T> {
    const prefix = setting.key.slice(0, -1);
    const values = new Map<string, T>();
    for (const { key } of this.entries()) {
      const member = { ...setting, key };
      if (key.startsWith(prefix) && this.entry(member)) values.set(key.slice(prefix.length), this.get(member));
    }
    return values;
  }

  private allows(setting: Setting, entry: SettingEntry): boolean {
    if (!setting.needsTrust || entry.scope !== 'local' || !this.config.root) return true;
    return checkTrust({ ui: this.ui }, this.config.root, `The local setting ${entry.key}`);
  }

  private fromFiles(scope: 'local' | 'global'): SettingEntry[] {
    return (this.config[scope]?.layers ?? []).flatMap(({ settingsFile }) =>
      readSettingsFile(settingsFile)
        .reverse()
        .map(({ key, value, line }) => ({ key, value, scope, origin: `${settingsFile}:${line}` })),
    );
  }
}

/** The declaration that covers a key. */
export function settingFor(declared: readonly Setting[], key: string): Setting | undefined {
  return (
    declared.find((setting) => setting.key === key) ??
    declared.find((setting) => setting.key.endsWith('.*') && key.startsWith(setting.key.slice(0, -1)))
  );
}

/** Checks a value against its declaration. `origin` starts the error message. */
export function parseSetting(setting: Setting, raw: SettingEntry['value'], origin: string): SettingValue {
  const refuse = (wanted: string): never => {
    const message = `${origin}: ${setting.key} must be ${wanted}, not "${raw}". Correct or remove it.`;
    throw new ShineError('bad-setting', message, undefined, setting.key);
  };
  if (Array.isArray(setting.default)) return typeof raw === 'string' ? parseList(raw) : raw;
  if (typeof raw !== 'string') return refuse('one value');
  if (typeof setting.default === 'string' && !setting.choices) return setting.verbatim ? raw : parseText(raw);
  const word = unquote(raw.replace(/(#|\/\/).*/, '').trim()).toLowerCase();
  if (typeof setting.default === 'number') return /^\d+(\.\d+)?$/.test(word) ? Number(word) : refuse('a number');
  const { choices = ['true', 'false'] } = setting;
  const choice = choices.find((choice) => choice === word || SYNONYMS[choice]?.includes(word));
  if (!setting.choices) return (choice ?? refuse('true or false')) === 'true';
  return choice ?? refuse(`one of ${choices.join(', ')}`);
}

// `lua/shine/settings.lua` follows the same rules.
const SYNONYMS: Record<string, string[]> = { true: ['yes', 'on'], false: ['no', 'off'] };

const unquote = (text: string): string => /^(["'])((?:(?!\1).)*)\1$/.exec(text)?.[2] ?? text;

/** A comment after a text needs a blank on each side of its mark, which a URL, a colour and `C#` do not have. */
const withoutComment = (text: string): string =>
  /^("[^"]*"|'[^']*')\s*(?:#|\/\/)/.exec(text)?.[1] ?? text.replace(/(^|\s)(#|\/\/)(\s.*)?$/, '').trimEnd();

/** A path that exists is meant as it is, however odd its name. */
function parseText(raw: string): string {
  const meant = unquote(withoutComment(raw));
  return meant !== raw && tryStat(resolveTyped('.', raw)) ? raw : meant;
}

export const parseList = (raw: string): string[] => splitList(unquote(withoutComment(raw))).map(unquote);

/** A value as a settings file holds it. */
export const formatSetting = (value: SettingValue): string => (Array.isArray(value) ? value.join(',') : String(value));

/** Turns `{ tools = { node = 'x' } }` into `tools.node=x`. */
function flattenSetup(table: Record<string, unknown>, prefix = ''): SettingEntry[] {
  return Object.entries(table).flatMap(([name, value]): SettingEntry[] => {
    const key = prefix + name;
    if (isRecord(value)) return flattenSetup(value, `${key}.`);
    const text = Array.isArray(value) ? value.map(String) : String(value);
    return [{ key, value: text, scope: 'setup', origin: 'setup()' }];
  });
}
