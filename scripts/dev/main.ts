// The npm scripts that need tools. They are commands of a Shine of their own, and so find and install tools as it does.
import { app } from '../../src/app.ts';
import type { Context } from '../../src/core/app/context.ts';
import { type Command, command } from '../../src/core/commands/command.ts';
import { main } from '../../src/frontends/cli/main.ts';
import { format, lint } from './lint.ts';
import { start } from './start.ts';
import { fuzz, test, testVersions } from './test.ts';

const script = (name: string, run: (ctx: Context, args: string[]) => Promise<number>): Command =>
  command({
    words: ['npm', name],
    summary: `npm run ${name}`,
    raw: true,
    run: (ctx, { params }) => run(ctx, params),
    status: (status) => status,
  });

const commands = Object.entries({ start, test, 'test-versions': testVersions, fuzz, lint, format }).map(([name, run]) =>
  script(name, run),
);

void main({ ...app, features: [...app.features, { commands }] }, ['npm', ...process.argv.slice(2)]);
