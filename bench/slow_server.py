"""nginx on loopback, behind a proxy that delays each request."""
import contextlib
import itertools
import shutil
import socket
import socketserver
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from pathlib import Path

CONFIGURATION = """
daemon off; master_process off; pid {folder}/pid; error_log stderr;
events {{}}
http {{
    access_log off;
    client_body_temp_path {folder}; proxy_temp_path {folder}; fastcgi_temp_path {folder};
    uwsgi_temp_path {folder}; scgi_temp_path {folder};
    server {{
        listen unix:{folder}/socket;
        location ~ ^/visit[0-9]+/(.+)$ {{ alias {folder}/$1; }}
    }}
}}
"""


class Proxy(socketserver.ThreadingTCPServer):
    daemon_threads = True
    request_queue_size = 256

    def __init__(self, folder: Path, delay_seconds: float) -> None:
        super().__init__(("127.0.0.1", 0), Relay)
        self.folder, self.delay_seconds = folder, delay_seconds
        self.visits, self.lock = itertools.count(), threading.Lock()
        self.request_count = self.nbytes = 0

    def new_visit(self, name: str) -> str:
        """A URL of which GDAL has nothing cached. The counts start again."""
        self.request_count = self.nbytes = 0
        return f"http://127.0.0.1:{self.server_address[1]}/visit{next(self.visits)}/{name}"


class Relay(socketserver.StreamRequestHandler):
    server: Proxy
    disable_nagle_algorithm = True

    def pass_replies(self, nginx: socket.socket) -> None:
        with contextlib.suppress(OSError):
            while data := nginx.recv(1 << 20):
                with self.server.lock:
                    self.server.nbytes += len(data)
                self.connection.sendall(data)
            self.connection.shutdown(socket.SHUT_RDWR)

    def handle(self) -> None:
        with socket.socket(socket.AF_UNIX) as nginx, contextlib.suppress(OSError):
            nginx.connect(str(self.server.folder / "socket"))
            threading.Thread(target=self.pass_replies, args=[nginx], daemon=True).start()
            for line in self.rfile:
                if line == b"\r\n":  # ends a request, since none has a body
                    with self.server.lock:
                        self.server.request_count += 1
                    time.sleep(self.server.delay_seconds)
                nginx.sendall(line)
            nginx.shutdown(socket.SHUT_RDWR)


@contextlib.contextmanager
def serving(folder: Path, delay_seconds: float) -> Iterator[Proxy]:
    (folder / "nginx.conf").write_text(CONFIGURATION.format(folder=folder))
    nginx = subprocess.Popen([shutil.which("nginx") or "/usr/sbin/nginx", "-e", "stderr", "-c",
                              str(folder / "nginx.conf")])
    try:
        while not (folder / "socket").exists():
            if nginx.poll() is not None:
                sys.exit("nginx has not started")
            time.sleep(0.02)
        with Proxy(folder, delay_seconds) as proxy:
            threading.Thread(target=proxy.serve_forever, daemon=True).start()
            yield proxy
            proxy.shutdown()
    finally:
        nginx.terminate()
        nginx.wait()
