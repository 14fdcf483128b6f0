"""gcp-storage-emulator, with a thread for each request. It prints its port.

Its own server has one thread, which a download that is open and unread would hold for good.
"""

import io
import sys
import threading
from contextlib import suppress
from functools import partial
from http.server import ThreadingHTTPServer

from gcp_storage_emulator.handlers.buckets import create_bucket
from gcp_storage_emulator.server import RequestHandler, Router
from gcp_storage_emulator.storage import Storage

_STORAGE_LOCK = threading.Lock()


class Handler(RequestHandler):
    def answer(self):
        client, self.wfile = self.wfile, io.BytesIO()
        with _STORAGE_LOCK:
            Router(self).handle(self.command)
        with suppress(ConnectionError):
            client.write(self.wfile.getvalue())

    do_GET = do_POST = do_PUT = do_DELETE = answer


if __name__ == "__main__":
    create_bucket(sys.argv[1], storage := Storage(use_memory_fs=True))
    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, storage))
    server.socket.listen(256)
    print(f"listens on http://127.0.0.1:{server.server_port}", flush=True)
    server.serve_forever()
