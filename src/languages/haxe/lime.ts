import { dirname } from 'node:path';
import type { Context } from '../../core/app/context.ts';
import { executableIn, type FoundTool } from '../../core/app/find-tool.ts';
import { IDE_OPTIONS, type IdeFile } from '../../features/project/ide-file.ts';
import { outputPath } from '../../features/project/ide-values.ts';
import { platformOf } from './hxproj.ts';
import { LIME_TARGET } from './tools.ts';

/** The line with which HaxeDevelop calls the same tool. Shine's own step replaces it. */
export const LIME_HOOK = /\b(lime|nme|openfl)"? build\b/i;

export const usesLime = (ide: IdeFile | undefined): ide is IdeFile =>
  ide !== undefined && ['Lime', 'NME'].includes(platformOf(ide));

export function limeTarget(ctx: Context, ide: IdeFile): string {
  const written =
    ide.value(['moonshineRunCustomization', 'option'], 'targetPlatform') ||
    ide.value(IDE_OPTIONS, 'defaultBuildTargets').split(',')[0];
  return (ctx.settings.get(LIME_TARGET) || written || 'html5').trim().toLowerCase().replace('macos', 'mac');
}

type Verb = 'build' | 'run' | 'clean' | 'display';

/** Lime's command line, or NME's, which has the same shape. */
export function limeCommand(ctx: Context, haxe: FoundTool, ide: IdeFile, verb: Verb, release: boolean): string[] {
  const tool = platformOf(ide).toLowerCase();
  const file = outputPath(ide, false) || 'project.xml';
  return [findHaxelib(haxe), 'run', tool, verb, file, limeTarget(ctx, ide), release ? '-release' : '-debug'];
}

export const findHaxelib = (haxe: FoundTool): string => executableIn(dirname(haxe.path), 'haxelib') ?? 'haxelib';
