// Runs once before the slow suites, most of which need a current nats-server.
import { buildNats } from '../../services/launcher/find-nats.ts';
import { currentNats } from './tools.js';

export function setup() {
  try {
    currentNats() ?? buildNats();
  } catch (error) {
    console.error(`The tests that need a current nats-server will skip: ${error.message}`);
  }
}
