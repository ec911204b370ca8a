// Jobs that nest the same work are one order, which is booked once. An order goes by the id of its first job.
import type { Office } from '../office.js';
import type { Admitted } from '../threads/admit.js';

/** Of the jobs with the same name, so many of the newest are searched for a layout. */
const MOST_COMPARED = 20;

/**
 * The order that a new job belongs to: that of the job which it says it follows, or else of the job whose layout it
 * brings or starts from. A job that is searched afresh is a new order, even if it comes out the same.
 */
export async function orderOf({ jobs, workers, store }: Office, admitted: Admitted): Promise<string | undefined> {
  const { follows, name, layout, start, digest } = admitted;
  const part = layout?.bytes ?? start;
  if (follows === undefined && !part) return undefined;
  // A store that cannot be read books nothing, and must not stop a job.
  const { bookings } = await store.contents().catch(() => ({ bookings: [] }));
  if (follows !== undefined) {
    const followed = jobs.all().find(({ id }) => id === follows);
    return followed?.order ?? bookings.find(({ job }) => job.id === follows)?.order ?? follows;
  }
  const namesakes = jobs.all().filter(({ record }) => record.name === name && !record.kind && record.revision > 0);
  // A repeated order may have the same layout, but hardly the same search time.
  const isTwin = (seconds: number): number => Number(seconds === layout?.seconds);
  namesakes.sort((a, b) => isTwin(b.record.seconds) - isTwin(a.record.seconds));
  for (const tracked of namesakes.slice(0, MOST_COMPARED)) {
    const whole = await tracked.read('result');
    if (whole && part && (await workers.do('holdsLayout', { whole, part }))) return tracked.order;
  }
  return bookings.findLast((booking) => booking.layout === digest)?.order;
}
