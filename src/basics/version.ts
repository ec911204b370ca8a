// The release's number. package.json owns it.
import { createRequire } from 'node:module';

export const { version: VERSION } = createRequire(import.meta.url)('#package') as { version: string };
