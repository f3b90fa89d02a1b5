"""Reading through /vsicurl/, from nginx on loopback."""
import http.server
import itertools
import shutil
import socket
import subprocess
import threading
import time
import urllib.request

import numpy as np
import pytest
from osgeo import gdal

from gdal_support import SAMPLES, load, overviews_of, save

CONFIGURATION = """
daemon off; master_process off; pid {folder}/pid; error_log stderr;
events {{}}
http {{
    log_format short '$request_method $body_bytes_sent $uri';
    access_log {folder}/log short;
    client_body_temp_path {folder}; proxy_temp_path {folder}; fastcgi_temp_path {folder};
    uwsgi_temp_path {folder}; scgi_temp_path {folder};
    server {{
        listen 127.0.0.1:{port};
        location ~ ^/visit[0-9]+/(.+)$ {{ alias {folder}/$1; }}
        location /no-ranges/ {{ alias {folder}/; max_ranges 0; }}
        location = /ready {{ return 204; }}
    }}
}}
"""


class Nginx:
    """Serves a folder. Each visit has its own URL, so that GDAL has nothing cached."""

    def __init__(self, folder):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        self.folder, self.url, self.visits = folder, f"http://127.0.0.1:{port}", itertools.count()
        (folder / "nginx.conf").write_text(CONFIGURATION.format(folder=folder, port=port))
        self.process = subprocess.Popen([shutil.which("nginx") or "/usr/sbin/nginx", "-e", "stderr",
                                         "-c", folder / "nginx.conf"])

    def wait(self):
        """Return once nginx is up and has logged all earlier requests."""
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        for _ in range(300):
            try:
                return direct.open(self.url + "/ready").close()
            except OSError:
                time.sleep(0.05)
        pytest.fail("nginx does not answer")

    def visit(self, name, read):
        """Open a file and read from it. Return the result, the requests' methods and the bytes."""
        prefix = f"/visit{next(self.visits)}/"
        result = read(load(f"/vsicurl/{self.url}{prefix}{name}"))
        self.wait()
        lines = [line.split() for line in (self.folder / "log").read_text().splitlines()
                 if prefix in line]
        return result, [line[0] for line in lines], sum(int(line[1]) for line in lines)


@pytest.fixture(autouse=True)
def no_proxy(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")


@pytest.fixture(scope="module")
def nginx(tmp_path_factory):
    server = Nginx(tmp_path_factory.mktemp("site"))
    try:
        for name in ("map", "aerial"):
            save(load(SAMPLES / f"{name}.tif"), server.folder / f"{name}.hic")
        server.wait()
        yield server
    finally:
        server.process.terminate()
        server.process.wait()


def view(dataset, level):
    """1920 x 1080 pixels from the middle of a level."""
    band = dataset.GetRasterBand(1)
    band = ([band] + overviews_of(band))[level]
    width, height = min(1920, band.XSize), min(1080, band.YSize)
    return band.ReadRaster((band.XSize - width) // 2, (band.YSize - height) // 2, width, height)


@pytest.mark.parametrize("name", ["map", "aerial"])
def test_opening_and_drawing_the_whole_extent(nginx, name):
    def draw(dataset):
        gdal.Info(dataset)
        return dataset.ReadAsArray(buf_xsize=dataset.RasterXSize // 2,
                                   buf_ysize=dataset.RasterYSize // 2)
    pixels, methods, _ = nginx.visit(f"{name}.hic", draw)
    assert np.array_equal(pixels, load(SAMPLES / f"{name}.tif").ReadAsArray()[..., ::2, ::2])
    assert methods.count("HEAD") == 1 and methods.count("GET") <= 3


def compare_with_cog(nginx, source):
    """Views of a raster must cost less than those of its ZSTD COG. Run with -s for the figures."""
    local = load(save(source, nginx.folder / "chart.hic"))
    save(source, nginx.folder / "chart.tif", "COMPRESS=ZSTD", "RESAMPLING=NEAREST", driver="COG")
    whole = next(level for level in itertools.count() if source.RasterXSize >> level <= 1920
                 and source.RasterYSize >> level <= 1080)
    for levels in [[level] for level in range(whole, -1, -1)] + [range(whole, -1, -1)]:
        ours, theirs = (nginx.visit(name, lambda dataset: [view(dataset, n) for n in levels])
                        for name in ("chart.hic", "chart.tif"))
        print(list(levels), "HIC", len(ours[1]), ours[2], "COG", len(theirs[1]), theirs[2])
        assert ours[0] == [view(local, level) for level in levels]
        assert ours[2] < theirs[2]
    assert ours[2] <= 0.6 * theirs[2] and len(ours[1]) <= 1.5 * len(theirs[1])


@pytest.fixture
def no_listing():
    """Spares the COG its search for sidecars, as its users do."""
    gdal.SetConfigOption("GDAL_DISABLE_READDIR_ON_OPEN", "EMPTY_DIR")
    yield
    gdal.SetConfigOption("GDAL_DISABLE_READDIR_ON_OPEN", None)


def test_zooming_in_on_the_sample_map(nginx, no_listing):
    compare_with_cog(nginx, load(SAMPLES / "map.tif"))


def test_zooming_in_on_the_largest_real_chart(nginx, no_listing, corpus):
    charts = [load(path) for path in (corpus / "maps/scanned").iterdir()
              if path.suffix not in (".wld", ".xml")]
    largest = max(charts, key=lambda chart: chart.RasterXSize * chart.RasterYSize)
    print(largest.GetDescription(), largest.RasterXSize, largest.RasterYSize)
    compare_with_cog(nginx, gdal.Translate("", largest, format="MEM"))


def test_a_server_that_ignores_ranges(nginx):
    with pytest.raises(RuntimeError):
        load(f"/vsicurl/{nginx.url}/no-ranges/aerial.hic").ReadRaster()


@pytest.mark.parametrize("window", [(0, 0, 1024, 768), (600, 600, 9, 9)], ids=["all", "tile"])
@pytest.mark.parametrize("fault", ["fails", "cuts short", "sends other bytes"])
def test_a_server_that_goes_wrong_after_the_header(nginx, fault, window):
    content = (nginx.folder / "aerial.hic").read_bytes()

    class Handler(http.server.BaseHTTPRequestHandler):
        def reply(self, status, nbytes):
            self.send_response(status)
            self.send_header("Content-Length", nbytes)
            self.end_headers()

        def do_HEAD(self):
            self.reply(200, len(content))

        def do_GET(self):
            first, last = map(int, self.headers["Range"].removeprefix("bytes=").split("-"))
            part = content[first:last + 1]
            if first > 0 and fault == "fails":
                return self.reply(500, 0)
            self.reply(206, len(part))
            spoilt = part[:len(part) // 2] if fault == "cuts short" else content[:len(part)]
            self.wfile.write(spoilt if first > 0 else part)

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        try:
            dataset = load(f"/vsicurl/http://127.0.0.1:{server.server_port}/aerial.hic")
            with pytest.raises(RuntimeError, match="aerial.hic"):
                dataset.ReadRaster(*window)
        finally:
            server.shutdown()
            gdal.VSICurlClearCache()
