"""Serves a folder on a free port of the loopback address."""
import contextlib
import http.server
import os
import socketserver
import sys


class Handler(http.server.SimpleHTTPRequestHandler):
    # Whatever this machine's own table says: a browser refuses a module of another type.
    extensions_map = {".js": "text/javascript", ".wasm": "application/wasm"}

    def log_message(self, format: str, *args: object) -> None:
        pass


os.chdir(sys.argv[1])
with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler) as server:
    server.daemon_threads = True
    print(f"Open http://127.0.0.1:{server.server_address[1]}/ in a browser. Ctrl-C stops.", flush=True)
    with contextlib.suppress(KeyboardInterrupt):
        server.serve_forever()
