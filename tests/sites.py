"""A server on 127.0.0.1 that answers as OPUS, eBible and GitHub are documented to."""

import csv
import io
import json
import threading
import zlib
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, urlsplit

from tests.toy import zipped
from xproj.fetch import UD_RELEASE, download

EBIBLE_COLUMNS = "languageCode translationId title Redistributable Copyright OTverses NTverses"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        site, address = self.server, urlsplit(self.path)
        site.requests.append((address.path, self.headers["Range"]))
        body = site.answer(address.path, dict(parse_qsl(address.query)))
        if body is None:
            return self.send_error(404)
        faults = site.faults.get(address.path)
        if (fault := faults.pop(0) if faults else None) == "busy":
            return self.send_error(503)
        tag, start = f'"{zlib.crc32(body)}"', 0
        if site.has_ranges and self.headers["If-Range"] == tag:
            start = int(self.headers["Range"].removeprefix("bytes=").rstrip("-"))
        self.send_response(206 if start else 200)
        self.send_header("ETag", tag)
        if "/archive/" not in address.path:
            self.send_header("Content-Length", len(body) - start)
        self.end_headers()
        self.wfile.write(body[start : start + 100] if fault == "cut" else body[start:])

    def log_message(self, *_):
        pass


class Site(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url, self.has_ranges = f"http://127.0.0.1:{self.server_port}", True
        self.requests, self.faults, self.files, self.corpora, self.bibles = [], {}, {}, [], []
        self.busy_pairs = set()

    def answer(self, path, query):
        if path in self.files:
            return self.files[path]
        if path == "/opusapi" and "languages" in query:
            codes = {each[side] for each in self.corpora for side in ("source", "target")}
            return json.dumps({"languages": sorted(codes)}).encode()
        if path == "/opusapi":
            assert (query.pop("preprocessing"), query.pop("version")) == ("moses", "latest")
            if (query["source"], query["target"]) in self.busy_pairs:
                return b"<html>Back soon.</html>"
            found = [each for each in self.corpora if query.items() <= each.items()]
            return json.dumps({"corpora": found}).encode()
        if path == "/Scriptures/translations.csv":
            writer = csv.writer(text := io.StringIO(), quoting=csv.QUOTE_ALL)
            writer.writerows([[*EBIBLE_COLUMNS.split(), "downloadable"], *self.bibles])
            return text.getvalue().encode("utf-8-sig")
        return None

    def add_corpus(self, name, texts, pairs=1000, words=20, kilobytes=1):
        """The catalogue's figures need not be those of the texts."""
        first, second = sorted(texts)
        path = f"/OPUS-{name}/v1/moses/{first}-{second}.txt.zip"
        members = {f"{name}.{first}-{second}.{code}": text for code, text in texts.items()}
        self.files[path] = zipped({"README": "?", "LICENSE": "?", **members})
        sizes = {"alignment_pairs": pairs, "size": kilobytes, "source_tokens": pairs * words}
        about = {"corpus": name, "version": "v1", "source": first, "target": second}
        self.corpora.append({**about, **sizes, "target_tokens": "", "url": self.url + path})
        return path

    def add_bible(self, language, name, verses, new=7957, is_open=True, title="A Bible"):
        """`verses` are by reference, or in a list for Mark 1."""
        if isinstance(verses, list):
            verses = {f"MRK 1:{n}": text for n, text in enumerate(verses, 1)}
        books, last = {}, None
        for reference, text in verses.items():
            chapter, verse = reference.split(":")
            book = books.setdefault(f"{chapter[:3]}{name}.usfm", [f"\\id {chapter[:3]}"])
            book += [f"\\c {chapter[4:]}\n\\p"] * (chapter != last) + [f"\\v {verse} {text}"]
            last = chapter
        terms = "<a href='http://creativecommons.org/licenses/by-nc-nd/4.0/'>terms</a>"
        members = {file: "\n".join(lines) + "\n" for file, lines in books.items()}
        self.files[f"/Scriptures/{name}_usfm.zip"] = zipped({**members, "copr.htm": terms})
        self.bibles.append([language, name, title, is_open, "© 2009, Someone", 0, new, True])

    def add_glottolog(self, languages, classification):
        site = "/glottolog/glottolog-cldf/raw/v5.1/cldf"
        self.files[f"{site}/languages.csv"] = languages
        self.files[f"{site}/classification.nex"] = classification

    def add_treebank(self, name, parts, release=UD_RELEASE):
        files = {f"xx_toy-ud-{part}.conllu": trees for part, trees in parts.items()}
        files |= {"LICENSE.txt": "?", "README.md": "# Summary\nLicense: CC BY-SA 4.0\r\n"}
        path = f"/UniversalDependencies/UD_{name}/archive/refs/tags/r{release}.zip"
        self.files[path] = zipped({f"UD_{name}-r{release}/{f}": text for f, text in files.items()})
        return path


@contextmanager
def serving(monkeypatch):
    with Site() as site:
        for name, path in (("OPUS", "/opusapi"), ("EBIBLE", "/Scriptures"), ("GITHUB", "")):
            monkeypatch.setenv(f"XPROJ_{name}_URL", site.url + path)
        monkeypatch.setenv("no_proxy", "*")
        monkeypatch.setattr(download, "RETRY_PAUSES", (0, 0))
        threading.Thread(target=site.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield site
        finally:
            site.shutdown()
