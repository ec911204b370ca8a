// An operator, an account with JetStream and a user, as `nsc` would make them.
import { nkeys } from 'nats';

const encoded = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

function jwt(issuer, subject, nats) {
  const claims = { iss: issuer.getPublicKey(), sub: subject.getPublicKey(), iat: 1, nats: { version: 2, ...nats } };
  const signed = `${encoded({ typ: 'JWT', alg: 'ed25519-nkey' })}.${encoded(claims)}`;
  return `${signed}.${Buffer.from(issuer.sign(Buffer.from(signed))).toString('base64url')}`;
}

/** The server's configuration, the user's .creds file, and that of a user whom the account did not sign for. */
export function natsCredentials(storageBytes) {
  const [operator, system, account] = [nkeys.createOperator(), nkeys.createAccount(), nkeys.createAccount()];
  const unlimited = { subs: -1, data: -1, payload: -1 };
  const limits = { ...unlimited, conn: -1, disk_storage: storageBytes, streams: -1, consumer: -1 };
  const credsFrom = (issuer, user = nkeys.createUser()) =>
    Object.entries({
      'NATS USER JWT': jwt(issuer, user, { type: 'user', ...unlimited }),
      'USER NKEY SEED': Buffer.from(user.getSeed()),
    })
      .map(([name, text]) => `-----BEGIN ${name}-----\n${text}\n------END ${name}------\n`)
      .join('\n');
  const config = `operator: "${jwt(operator, operator, { type: 'operator' })}"
    system_account: "${system.getPublicKey()}"
    resolver: MEMORY
    resolver_preload: {
      "${system.getPublicKey()}": "${jwt(operator, system, { type: 'account' })}"
      "${account.getPublicKey()}": "${jwt(operator, account, { type: 'account', limits })}"
    }`;
  return { config, creds: credsFrom(account), strangersCreds: credsFrom(nkeys.createAccount()) };
}
