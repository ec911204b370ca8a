// Ctrl-C asks for the best result so far. A second one ends the process.

/** npm passes on the signal that the terminal has already sent, so one key press can arrive twice. */
const ECHO_MILLISECONDS = 500;

export function interruptSignal(): AbortSignal {
  const controller = new AbortController();
  let firstAt = Infinity;
  const onSignal = (): void => {
    if (performance.now() - firstAt > ECHO_MILLISECONDS) process.exit(130);
    firstAt = Math.min(firstAt, performance.now());
    controller.abort();
  };
  process.on('SIGINT', onSignal).on('SIGTERM', onSignal);
  return controller.signal;
}
