import {spawn} from 'node:child_process';
import {once} from 'node:events';
import {mkdtemp, readFile, rm, truncate, writeFile} from 'node:fs/promises';
import {createServer, type AddressInfo} from 'node:net';
import {tmpdir, userInfo} from 'node:os';
import {join} from 'node:path';
import {setTimeout} from 'node:timers/promises';

export interface Nginx {
  origin: string;
  /** The same folders, as another site. */
  otherOrigin: string;
  /** The bodies sent for a path since the last call, in bytes. */
  takeLog(path: string): Promise<number[]>;
  stop(): Promise<void>;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const {port} = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

export async function untilServed(url: string): Promise<void> {
  for (let attempt = 0; attempt < 1200; attempt++) {
    if (await fetch(url, {method: 'HEAD'}).then(Boolean, () => false)) return;
    await setTimeout(50);
  }
  throw new Error(`nothing answers at ${url}`);
}

function configuration(ports: number[], locations: string[]): string {
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'];
  return `
    daemon off; pid nginx.pid; ${process.getuid?.() === 0 ? `user ${userInfo().username};` : ''}
    events {}
    http {
      types { text/html html; text/css css; text/javascript js; image/svg+xml svg; }
      default_type application/octet-stream;
      ${temporary.map((name) => `${name}_temp_path ${name};`).join(' ')}
      log_format sizes '$uri $body_bytes_sent';
      access_log access.log sizes;
      server {
        ${ports.map((port) => `listen 127.0.0.1:${port};`).join(' ')}
        location / { return 404; }
        ${locations.join('\n')}
      }
    }`;
}

/** For each path, such as "/files/", its folder and any directives. */
export async function startNginx(folders: Record<string, [string, string?]>): Promise<Nginx> {
  const prefix = await mkdtemp(join(tmpdir(), 'hic-nginx-'));
  const ports = [await freePort(), await freePort()];
  const locations = Object.entries(folders).map(
    ([path, [folder, directives = '']]) => `location ${path} { alias "${folder}/"; ${directives} }`,
  );
  await writeFile(join(prefix, 'nginx.conf'), configuration(ports, locations));
  const env = {PATH: `${process.env.PATH ?? ''}:/usr/sbin`};
  const child = spawn('nginx', ['-p', prefix, '-c', 'nginx.conf', '-e', 'error.log'], {
    env,
    stdio: 'ignore',
  });
  await once(child, 'spawn');
  const [origin, otherOrigin] = ports.map((port) => `http://127.0.0.1:${port}`) as [string, string];
  await untilServed(origin);
  return {
    origin,
    otherOrigin,
    async takeLog(path) {
      // One process serves all, so earlier requests are logged by the time that this one is answered.
      await fetch(origin, {method: 'HEAD'});
      const log = join(prefix, 'access.log');
      const lines = (await readFile(log, 'utf8')).split('\n').map((line) => line.split(' '));
      await truncate(log);
      return lines.filter(([uri]) => uri === path).map(([, length]) => Number(length));
    },
    async stop() {
      child.kill();
      await once(child, 'exit');
      await rm(prefix, {recursive: true});
    },
  };
}
