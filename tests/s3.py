"""A real S3 endpoint on 127.0.0.1, whose user may touch only the keys under one prefix."""

import logging
import threading
import uuid
from contextlib import contextmanager
from urllib.parse import parse_qs

from moto.server import create_backend_app
from werkzeug.serving import make_server
from werkzeug.test import Client
from werkzeug.wrappers import Response

PREFIX = "team/me"
_DENIED = Response("<Error><Code>AccessDenied</Code></Error>", 403, mimetype="text/xml")


def credentials(port):
    """With these, the AWS SDK asks nothing of any other host."""
    return {
        "AWS_ENDPOINT_URL": f"http://127.0.0.1:{port}",
        "AWS_ENDPOINT_URL_S3": f"http://127.0.0.1:{port}",
        "AWS_ACCESS_KEY_ID": "test",
        "AWS_SECRET_ACCESS_KEY": "test",
        "AWS_DEFAULT_REGION": "us-east-1",
        "AWS_EC2_METADATA_DISABLED": "true",
    }


@contextmanager
def s3_endpoint():
    """The URI of the prefix, and the environment that reaches it."""
    store, bucket = create_backend_app("s3"), uuid.uuid4().hex
    assert Client(store).put(f"/{bucket}", base_url="http://127.0.0.1").status_code == 200

    def guarded(request, respond):
        key, query = (
            request["PATH_INFO"].removeprefix(f"/{bucket}"),
            parse_qs(request["QUERY_STRING"], True),
        )
        if not key.strip("/") and request["REQUEST_METHOD"] == "GET":
            key = "/" + query.get("prefix", [""])[0]
        deletes_many = "delete" in query
        allowed = deletes_many or key.startswith(f"/{PREFIX}/")
        return (store if allowed else _DENIED)(request, respond)

    logging.getLogger("werkzeug").setLevel(logging.ERROR)
    server = make_server("127.0.0.1", 0, guarded, threaded=True)
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        yield f"s3://{bucket}/{PREFIX}", credentials(server.port)
    finally:
        server.shutdown()
