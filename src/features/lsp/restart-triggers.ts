import { readFileSync } from 'node:fs';
import { tryStat } from '../../base/fs/paths.ts';
import { type Context, createContext } from '../../core/app/context.ts';
import { type Setting, type SettingEntry, Settings } from '../../core/config/settings.ts';

const MAX_COMPARED_BYTES = 256 << 10;

type Probe = (ctx: Context) => unknown;

/** The settings and files that a server's start read. A change of one of them restarts the server. */
export class RestartTriggers {
  readonly files = new Set<string>();
  private readonly probes = new Map<string, { probe: Probe; first: string }>();

  constructor(private readonly ctx: Context) {}

  add(name: string, probe: Probe): void {
    if (!this.probes.has(name)) this.probes.set(name, { probe, first: runProbe(probe, this.ctx) });
  }

  addFile(path: string): void {
    this.files.add(path);
    this.add(path, () => {
      const info = tryStat(path);
      // A file that was saved with the same text has not changed.
      return info?.isFile() && info.size <= MAX_COMPARED_BYTES ? readFileSync(path, 'latin1') : info?.ctimeMs;
    });
  }

  removeFile(path: string): void {
    this.files.delete(path);
    this.probes.delete(path);
  }

  /** The context, changed so that each setting that is read becomes a trigger. */
  recording(): Context {
    const { config, setup, ui } = this.ctx;
    const note = (setting: Setting): void => this.add(setting.key, (ctx) => ctx.settings.entry(setting)?.value);
    class Recording extends Settings {
      override entry(setting: Setting): SettingEntry | undefined {
        note(setting);
        return super.entry(setting);
      }
    }
    return { ...this.ctx, settings: new Recording(config, setup, ui) };
  }

  /** The triggers that have changed, with their new values, as one text. Empty when none has. */
  changes(latest: Context): string {
    const ctx = createContext(latest);
    const changed = [...this.probes].flatMap(([name, { probe, first }]) => {
      const now = runProbe(probe, ctx);
      return now === first ? [] : name + now;
    });
    return changed.join('\n');
  }
}

function runProbe(probe: Probe, ctx: Context): string {
  try {
    return JSON.stringify(probe(ctx) ?? null);
  } catch (error) {
    return String(error);
  }
}
