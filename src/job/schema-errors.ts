// Turns a schema's complaints into sentences that name the part and the field.
import type { z } from 'zod';
import { InputError, printable, quoted } from './errors.js';

const NAMED_LISTS: Record<string, string> = { parts: 'part', items: 'item', sheets: 'sheet' };
const MOST_COMPLAINTS = 3;

function locate(data: unknown, path: PropertyKey[]): { place: string; value: unknown } {
  let owner = '';
  let field = '';
  let value = data;
  for (const key of path) {
    value = (value as Record<PropertyKey, unknown> | undefined)?.[key];
    const id = (value as { id?: unknown } | undefined)?.id;
    if (Object.hasOwn(NAMED_LISTS, field) && (typeof id === 'string' || typeof id === 'number')) {
      owner = `${NAMED_LISTS[field]} ${quoted(String(id))}`;
      field = '';
    } else field += typeof key === 'number' ? `[${key}]` : `${field && '.'}${printable(String(key))}`;
  }
  return { place: [owner, field].filter(Boolean).join(': '), value };
}

function cause(issue: z.core.$ZodIssue, value: unknown): string {
  const shown = typeof value === 'string' ? quoted(value) : typeof value === 'object' && value ? '' : String(value);
  const found = shown && `, not ${shown}`;
  if (issue.code === 'unrecognized_keys') return `unknown key ${issue.keys.slice(0, 5).map(quoted).join(', ')}`;
  if (value === undefined && issue.code !== 'custom') return 'is missing';
  const unit = Array.isArray(value) ? ' entries' : typeof value === 'string' ? ' characters' : '';
  const verb = unit ? 'have' : 'be';
  switch (issue.code) {
    case 'too_big':
      return `must ${verb} at most ${issue.maximum}${unit}${found}`;
    case 'too_small':
      return `must ${verb} ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}${unit}${found}`;
    case 'invalid_type':
      return `must be ${TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`}${found}`;
    case 'invalid_value':
      return `must be ${issue.values.map((allowed) => JSON.stringify(allowed)).join(' or ')}${found}`;
    default:
      return issue.message;
  }
}

const TYPE_NAMES: Record<string, string> = {
  int: 'a whole number',
  array: 'a list',
  tuple: 'a pair [x, y]',
  object: 'an object',
  boolean: 'true or false',
};

export function parseWith<Schema extends z.ZodType>(schema: Schema, data: unknown): z.output<Schema> {
  const parsed = schema.safeParse(data);
  if (parsed.success) return parsed.data;
  const { issues } = parsed.error;
  const complaints = issues.slice(0, MOST_COMPLAINTS).map((issue) => {
    const { place, value } = locate(data, issue.path);
    return [place, cause(issue, value)].filter(Boolean).join(issue.code === 'unrecognized_keys' ? ': ' : ' ');
  });
  if (issues.length > MOST_COMPLAINTS) complaints.push(`and ${issues.length - MOST_COMPLAINTS} more`);
  throw new InputError(complaints.join('; '));
}
