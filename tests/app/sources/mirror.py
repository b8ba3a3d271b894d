"""A server on 127.0.0.1 that answers as SLAMMER's folder and ESM's services are documented to."""

import csv
import io
import threading
import time
import zipfile
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, unquote, urlsplit

import numpy as np

ESM_PERIODS = (0.01, 0.1, 0.2, 0.3, 0.5, 0.6, 0.8, 1.0, 1.4, 2.0, 3.0, 4.0)
PAGE = b"<!DOCTYPE html>\n<html><body>Sign in to use this network</body></html>\n"


class Mirror:
    """`files` are by path, `rows` are ESM's flatfile, and `mishaps` gives the replies in turn for part of a URL."""

    def __init__(self):
        self.files, self.rows, self.mishaps, self.asked, self.url = {}, [], {}, [], None

    def downloads(self):
        return [path for path in self.asked if "EQdata" not in path and "flatfile" not in path]

    def content(self, path, query):
        if path == "esmws/flatfile/1/query":
            return self._flatfile(query)
        if path == "esmws/eventdata/1/query":
            assert (query["format"], query["processing-type"], query["data-type"]) == ("ascii", "MP", "ACC")
            wanted = (query["eventid"], query["network"], query["station"])
            found = [
                row for row in self.rows if (row["esm_event_id"], row["network_code"], row["station_code"]) == wanted
            ]
            return self.files.get(".".join(wanted)) or (esm_zip(found[0]) if found else b"")
        return self.files.get(path)

    def _flatfile(self, query):
        rows = [
            row
            for row in self.rows
            if float(query.get("min-magnitude", 0)) <= float(row["mw"] or row["ml"] or 0)
            and float(row["mw"] or row["ml"] or 0) <= float(query.get("max-magnitude", 10))
            and float(row["epi_dist"]) <= float(query.get("max-epicentral-distance", 1e9))
        ]
        kept = [key for key in self.rows[0] if query.get("spectra") == "SA" or not key[-3:].isdigit()] if rows else []
        return table([{key: row[key] for key in kept} for row in rows]) if rows else b""


@contextmanager
def serving():
    mirror = Mirror()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            mirror.asked.append(unquote(self.path))
            parts = urlsplit(self.path)
            content = mirror.content(unquote(parts.path)[1:], dict(parse_qsl(parts.query)))
            mishap = next((turns.pop(0) for key, turns in mirror.mishaps.items() if key in self.path and turns), None)
            if mishap == "silence":
                time.sleep(0.6)
                return
            status = mishap if isinstance(mishap, int) else 404 if content is None else 200 if content else 204
            body = PAGE if mishap == "page" or status > 204 else content
            self.send_response(status)
            if mishap != "cut unseen":
                self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body[: len(body) // 2].rstrip() if mishap in ("cut", "cut unseen") else body)

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        mirror.url = f"http://127.0.0.1:{server.server_port}/"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield mirror
        finally:
            server.shutdown()


def table(rows, separator=";"):
    written = io.StringIO()
    writer = csv.DictWriter(written, list(rows[0]), delimiter=separator, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return written.getvalue().encode()


def shaking(name, peak, count=1200):
    """Smoothed noise that swells and dies away, the same for the same name."""
    noise = np.random.default_rng(list(name.encode())).normal(size=count + 6)
    values = np.diff(np.convolve(noise, np.ones(6), "valid")) * np.sin(np.linspace(0, np.pi, count)) ** 4
    return values * peak / np.abs(values).max()


def add_slammer_pair(mirror, code, earthquake="Valley, Testland 1990", magnitude=6.1, trimmed=True, steps=(0.01, 0.01)):
    for label, step in zip(("000", "090"), steps, strict=False):
        values = shaking(earthquake + code + label, 0.2)
        start = np.argmax(np.abs(values) >= 0.002) - (50 if trimmed else 10)
        mirror.files[f"records/{earthquake}/{code}-{label}"] = "".join(
            f"{value:g}\n" for value in values[start:]
        ).encode()
        place = 30 + sum(code.encode()) / 100
        cells = [earthquake, magnitude, "RO", f"{code}-{label}", f"Station {code}", "USGS", place, -118, "D", 400, step]
        line = "\t".join(map(str, [*cells, 20.0, 22.0, 15.5])) + "\n"
        mirror.files["records/EQdata.txt"] = mirror.files.get("records/EQdata.txt", b"") + line.encode()


def esm_row(event, station, sa_cm_s2=None, **cells):
    """`event` is a number, and `sa_cm_s2` the spectrum at ESM_PERIODS."""
    sa = np.full(len(ESM_PERIODS), 100.0) if sa_cm_s2 is None else np.asarray(sa_cm_s2)
    row = {
        "esm_event_id": f"IT-2001-{event:04d}",
        "event_time": f"2001-03-{event:02d}T10:20:30",
        **{"ev_latitude": 42, "ev_longitude": 13, "ev_depth_km": 9, "fm_type_code": "NF", "ml": 5.8, "mw": 6.0},
        **{"network_code": "IT", "station_code": station, "st_latitude": 42.2, "st_longitude": 13.1},
        **{"ec8_code": "B", "vs30_m_s": 450, "vs30_m_s_wa": 520, "epi_dist": 24, "jb_dist": 19, "rup_dist": ""},
        **{"late_triggered_event_01": 0, "u_hp": 0.1, "v_hp": 0.05, "u_pga": -sa[0], "v_pga": 0.9 * sa[0]},
    }
    for axis, factor in (("u", 1.25), ("v", 0.8)):
        row |= {f"{axis}_t{t:.3f}".replace(".", "_"): factor * value for t, value in zip(ESM_PERIODS, sa, strict=True)}
    return row | cells


def esm_file(row, stream, peak=None):
    values = shaking(row["esm_event_id"] + row["station_code"] + stream, peak or abs(float(row["u_pga"])))
    date, _, clock = row["event_time"].replace("-", "").replace(":", "").partition("T")
    header = {
        "EVENT_NAME": "TESTLAND",
        "EVENT_ID": row["esm_event_id"],
        "EVENT_DATE_YYYYMMDD": date,
        "EVENT_TIME_HHMMSS": clock,
        "MAGNITUDE_L": row["ml"],
        "NETWORK": row["network_code"],
        "STATION_CODE": row["station_code"],
        "SAMPLING_INTERVAL_S": 0.01,
        "NDATA": len(values),
        "STREAM": stream,
        "UNITS": "cm/s^2",
        "LOW_CUT_FREQUENCY_HZ": row["u_hp"],
        "DATA_TYPE": "ACCELERATION",
        "PROCESSING": "manual",
        "DATA_LICENSE": "CC-BY 4.0",
        "DATA_CITATION": "The network of Testland",
    }
    lines = [f"{key}: {value}" for key, value in header.items()] + [f"{value:.6f}" for value in values]
    return f"{row['network_code']}.{row['station_code']}..{stream}.D.{date}.ACC.MP.ASC", "\n".join(lines) + "\n"


def esm_zip(row, more=()):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in (*more, *(esm_file(row, stream) for stream in ("HNE", "HNN", "HNZ"))):
            archive.writestr(name, content)
    return packed.getvalue()
