// Imported first: zod would try `new Function`, which the page's content policy forbids.
import { config } from 'zod';

config({ jitless: true });
