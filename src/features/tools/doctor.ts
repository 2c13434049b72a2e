import { asShineError } from '../../base/errors.ts';
import { installPath, userPath } from '../../base/locations.ts';
import { logFile } from '../../base/log.ts';
import { didYouMean } from '../../base/text/did-you-mean.ts';
import type { Context } from '../../core/app/context.ts';
import { loadLanguages, settingsOf, toolsOf } from '../../core/app/feature.ts';
import { parseSetting, settingFor } from '../../core/config/settings.ts';
import { isTrusted } from '../../core/config/trust.ts';
import { findProject } from '../project/find.ts';
import { findManager, SOURCES } from './sources.ts';
import { readToolStates, type ToolState, withCompanions } from './tool-state.ts';

interface Check {
  level: 'ok' | 'info' | 'warning' | 'error';
  /** A warning or an error includes its fix. */
  text: string;
}

export interface Report {
  /** No check is an error. */
  ok: boolean;
  sections: { title: string; checks: Check[] }[];
}

export async function runChecks(ctx: Context): Promise<Report> {
  const sections = [
    { title: 'Shine', checks: installation(ctx) },
    // One broken file must not cost the rest of the report.
    { title: 'Settings', checks: await settings(ctx).catch(failed) },
    { title: 'Project', checks: await project(ctx).catch(failed) },
    ...(await toolSections(ctx)),
  ];
  return { ok: sections.every(({ checks }) => checks.every(({ level }) => level !== 'error')), sections };
}

const info = (text: string): Check => ({ level: 'info', text });
const failed = (error: unknown): Check[] => [{ level: 'error', text: asShineError(error).message }];

function installation({ app }: Context): Check[] {
  const sources = SOURCES.filter(findManager).map(({ name }) => name);
  return [
    { level: 'ok', text: `Shine ${app.version}: ${installPath()}` },
    info(`Configuration: ${userPath('config')}`),
    info(`Installed tools: ${userPath('data', 'tools')}`),
    info(`Log: ${logFile()}`),
    info(`Tools can be installed from: ${sources.join(', ') || 'nowhere, as no package manager is on PATH'}`),
  ];
}

async function settings(ctx: Context): Promise<Check[]> {
  const declared = settingsOf({ ...ctx.app, languages: await loadLanguages(ctx) });
  const keys = declared.map(({ key }) => key);
  const problems = ctx.settings.entries().flatMap(({ key, value, origin, scope }): Check[] => {
    const setting = settingFor(declared, key);
    if (!setting) {
      // Scripts keep keys of their own in the files, so there only a near miss is suspect.
      const hint = didYouMean(key, keys) || (scope === 'setup' ? ' Remove it.' : '');
      return hint ? [{ level: 'warning', text: `${origin}: Shine has no setting ${key}.${hint}` }] : [];
    }
    try {
      parseSetting(setting, value, origin);
      return [];
    } catch (error) {
      return failed(error);
    }
  });
  return problems.length ? problems : [{ level: 'ok', text: 'Every setting is valid' }];
}

async function project(ctx: Context): Promise<Check[]> {
  const found = await findProject(ctx, { quiet: true });
  if (!found) return [info(`No project in or above ${ctx.place}`)];
  const untrusted = `Its scripts and language server wait for: ${ctx.ui.commandPrefix} trust`;
  return [
    { level: 'ok', text: `${found.name} (${found.language.name}): ${found.file}` },
    isTrusted(found.root) ? { level: 'ok', text: 'Trusted' } : { level: 'warning', text: `Not trusted. ${untrusted}` },
  ];
}

async function toolSections(ctx: Context): Promise<Report['sections']> {
  const states = await readToolStates(ctx);
  const here = await findProject(ctx, { quiet: true }).catch(() => undefined);
  const needed = withCompanions(toolsOf({ ...ctx.app, languages: here ? [here.language] : [] }));
  const check = ({ id, name, version, path, source, optional, problem }: ToolState): Check => {
    if (!problem) return { level: 'ok', text: `${name}${version ? ` ${version}` : ''}: ${path} (${source})` };
    if (optional) return { level: 'warning', text: `Optional, as it only ${optional}. ${problem}` };
    return { level: needed.some((tool) => tool.id === id) ? 'error' : 'warning', text: problem };
  };
  return [...new Set(states.map(({ group }) => group))].map((group) => ({
    title: `Tools: ${group}`,
    checks: states.filter((state) => state.group === group).map(check),
  }));
}
