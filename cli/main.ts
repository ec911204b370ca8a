#!/usr/bin/env node
// The `islenest` command.
import { Command, CommanderError } from 'commander';
import { VERSION } from '../src/basics/version.js';
import { InputError, printable } from '../src/job/errors.js';
import { EXIT } from './exit-status.js';
import { addInspect } from './inspect.js';
import { addJobs } from './jobs.js';
import { addPlan } from './plan.js';
import { addServe } from './serve.js';
import { addServices } from './services.js';
import { addSolve } from './solve.js';
import { guardStandardStreams } from './standard-streams.js';
import { addVerify } from './verify.js';

const program = new Command('islenest')
  .description('Lays irregular parts on a strip or on sheets with the least waste.')
  .version(VERSION)
  .exitOverride()
  .addHelpText('after', '\nExit status: 0 done, 1 failed, 2 bad input or usage, 3 written with some parts unplaced.');
addSolve(program);
addPlan(program);
addInspect(program);
addVerify(program);
addServe(program);
addJobs(program);
addServices(program);

guardStandardStreams();

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  else {
    console.error(
      process.env.ISLENEST_DEBUG
        ? error
        : `islenest: ${printable(error instanceof Error ? error.message : String(error))}`,
    );
    process.exitCode = error instanceof InputError ? EXIT.badInput : EXIT.failed;
  }
}
