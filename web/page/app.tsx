// The whole page: finds the draft that the address names, and puts it on the bench.
import { useEffect, useState } from 'preact/hooks';
import type { ServerInfo } from '../api.js';
import { Bench } from './bench.js';
import type { Draft } from './draft/draft.js';
import { addressOf, draftAt } from './jobs/address.js';

export function App({ server }: { server: ServerInfo }) {
  const [opened, setOpened] = useState<{ draft: Draft; turn: number }>();
  const show = (draft: Draft): void => setOpened((held) => ({ draft, turn: (held?.turn ?? 0) + 1 }));
  useEffect(() => {
    const follow = async (): Promise<void> => {
      const address = location.hash;
      const draft = await draftAt(address);
      if (address === location.hash) show(draft);
    };
    addEventListener('hashchange', follow);
    void follow();
  }, []);
  const open = (draft: Draft): void => {
    history.pushState(null, '', addressOf(draft));
    show(draft);
  };
  return opened ? <Bench key={opened.turn} server={server} initial={opened.draft} onOpen={open} /> : null;
}
