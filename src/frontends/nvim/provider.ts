import type { App } from '../../core/app/feature.ts';
import type { Notifier } from './channel.ts';
import { Host } from './host.ts';

let host: Host | undefined;

/** Takes a message that came through Neovim's own Node provider, which owns the process and its end. */
export function receive(app: App, nvim: Notifier, text: string): void {
  host ??= new Host(app, nvim);
  host.receive(text);
}
