// Starts the page: asks the server what it offers, and the user for a token where one is needed.
import './no-eval.js';
import { render } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ServerInfo } from '../api.js';
import { App } from './app.js';
import { ApiError, api, keepToken, messageOf } from './client.js';
import { Fault, Field } from './field.js';

function Entrance() {
  const [server, setServer] = useState<ServerInfo>();
  const [refusal, setRefusal] = useState<unknown>();
  const [token, setToken] = useState('');
  const [tried, setTried] = useState(false);
  const connect = (): void => void api.server().then(setServer, setRefusal);
  useEffect(connect, []);

  if (server) return <App server={server} />;
  if (!refusal) return null;
  const locked = refusal instanceof ApiError && refusal.status === 401;
  const submit = (event: Event): void => {
    event.preventDefault();
    if (locked) keepToken(token.trim());
    setTried(true);
    connect();
  };
  return (
    <form class="entrance card" onSubmit={submit}>
      <h1 class="brand">
        <img src="icon.svg" alt="" /> islenest
      </h1>
      {locked ? (
        <Field
          label="This server's token"
          type="password"
          value={token}
          onChange={setToken}
          fault={tried && refusal.message.includes('wrong') ? 'That is not the token.' : undefined}
        />
      ) : (
        <Fault text={messageOf(refusal)} />
      )}
      <button type="submit" class="primary">
        {locked ? 'Open' : 'Try again'}
      </button>
    </form>
  );
}

render(<Entrance />, document.body);
