// `islenest coordinator`, `island`, `evaluator` and `cluster`
import type { Command, Option } from 'commander';
import { COORDINATOR_ADDRESS, EVALUATOR_ADDRESS } from '../services/lifecycle/address.js';
import { LIMITS } from '../src/job/limits.js';
import { addressOf, between, bytesOf, callerSettings, setting, tokenSettings, withSettings } from './cluster-flags.js';
import { interruptSignal } from './interrupt.js';

const WEEK_SECONDS = 7 * 24 * 3600;

const logLevel = (): Option =>
  setting('--log-level <level>', 'of the JSON lines on standard error')
    .choices(['debug', 'info', 'warn', 'error'])
    .default('info');

const serviceSettings = (): Option[] => [
  setting('--metrics <host:port>', 'serve /metrics, /healthz and /readyz here').argParser(addressOf),
  logLevel(),
  setting('--drain <seconds>', 'how long SIGTERM may take')
    .argParser(between(0, 3600, false))
    .default(25),
];

const listenerSettings = (address: string): Option[] => [
  setting('--listen <host:port>', 'the gRPC address').argParser(addressOf).default(addressOf(address), address),
  ...tokenSettings(),
  setting('--allow-no-token', 'listen beyond loopback without a token'),
  setting('--tls-cert <file>', 'serve over TLS with this certificate'),
  setting('--tls-key <file>', "the certificate's key"),
];

const natsSettings = (): Option[] => [
  setting('--nats <urls>', 'NATS servers, separated by commas').default('nats://127.0.0.1:4222'),
  setting('--nats-user <name>', 'a NATS user'),
  setting('--nats-password <text>', "the user's password"),
  setting('--nats-token <text>', 'a NATS token'),
  setting('--nats-creds <file>', 'a NATS .creds file'),
  setting('--nats-ca <file>', 'reach NATS over TLS, and trust this authority'),
  setting('--nats-cert <file>', 'a client certificate for NATS'),
  setting('--nats-key <file>', "that certificate's key"),
  setting('--lease <seconds>', 'how long this process may be silent before another takes its work')
    .argParser(between(0.5, 3600, false))
    .default(10),
];

const threads = (description: string): Option =>
  setting('--threads <N>', description).argParser(between(1, LIMITS.threads));

function addCoordinator(program: Command): void {
  withSettings(
    program.command('coordinator').description('service: take jobs, relay elites, verify and store results'),
    ...listenerSettings(COORDINATOR_ADDRESS),
    ...natsSettings(),
    setting('--replicas <N>', "JetStream's copies of the state").argParser(between(1, 5)).default(1),
    setting('--max-jobs <N>', 'jobs that run at once in the whole cluster').argParser(between(1, 1000)).default(8),
    setting('--max-wait <seconds>', 'how long a job may wait for its first evaluator or island process')
      .argParser(between(1, 1e9))
      .default(600),
    setting('--store-limit <size>', "NATS's max_file_store, such as 8GB, which it tells no client").argParser(bytesOf),
    setting('--keep <seconds>', 'how long a finished job is kept').argParser(between(1, 1e9)).default(WEEK_SECONDS),
    ...serviceSettings(),
  ).action(async (flags) => (await import('../services/coordinator/main.js')).runCoordinator(flags));
}

function addIsland(program: Command): void {
  withSettings(
    program.command('island').description('service: evolve the islands of running jobs'),
    setting('--evaluators <host:port,…>', 'every address of each name is used')
      .argParser((text) => text.split(',').map(addressOf))
      .default([addressOf(EVALUATOR_ADDRESS)], EVALUATOR_ADDRESS),
    setting('--role <role>', 'host only A islands, only B islands, or both')
      .choices(['main', 'secondary', 'any'])
      .default('any'),
    ...callerSettings(),
    ...natsSettings(),
    ...serviceSettings(),
  ).action(async (flags) => (await import('../services/island/main.js')).runIslands(flags));
}

function addEvaluator(program: Command): void {
  withSettings(
    program.command('evaluator').description('service: place and refine layouts for islands'),
    ...listenerSettings(EVALUATOR_ADDRESS),
    threads('worker threads (default: one for each core)'),
    setting('--cache <N>', 'prepared problems to keep').argParser(between(1, 1000)).default(8),
    setting('--nats <urls>', 'accepted and ignored: an evaluator needs no NATS'),
    ...serviceSettings(),
  ).action(async (flags) => (await import('../services/evaluator/main.js')).runEvaluator(flags));
}

function addCluster(program: Command): void {
  withSettings(
    program.command('cluster').description('start NATS and all three services on this machine'),
    ...listenerSettings(COORDINATOR_ADDRESS),
    threads('for each evaluator (default: the cores, shared out)'),
    setting('--store <folder>', 'keep jobs here across restarts (default: a temporary folder)'),
    setting('--nats-server <program>', 'the server to run (default: from the PATH, or else built with Go)'),
    setting(
      '--metrics <host:port>',
      "the coordinator's metrics; the island's and evaluators' take the next ports",
    ).argParser(addressOf),
    logLevel(),
  )
    .option('--evaluators <N>', 'evaluator processes', between(1, 64), 1)
    .action(async (flags) => {
      const signal = interruptSignal();
      const { runCluster } = await import('../services/launcher/cluster.js');
      await runCluster(flags, signal, (address) => {
        console.log(`The cluster is ready at ${address}. Ctrl-C stops it.`);
        console.log(`  islenest solve job.json --server ${address} --out layout.svg`);
      });
    });
}

export function addServices(program: Command): void {
  for (const add of [addCluster, addCoordinator, addIsland, addEvaluator]) add(program);
}
