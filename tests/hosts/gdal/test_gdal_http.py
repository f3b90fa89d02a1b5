"""Reading through /vsicurl/, from nginx on loopback."""
import concurrent.futures
import contextlib
import http.server
import itertools
import os
import shutil
import socket
import subprocess
import time
import urllib.request

import numpy as np
import pytest
from osgeo import gdal

from gdal_support import SAMPLES, load, overviews_of, save
from helpers import http_server, in_memory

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

    def new_url(self, name):
        return f"/vsicurl/{self.url}/visit{next(self.visits)}/{name}"

    def traffic(self, url):
        """The methods of all requests in the folder of a URL, and their bytes."""
        self.wait()
        prefix = f" /{url.split('/')[-2]}/"
        lines = [line.split() for line in (self.folder / "log").read_text().splitlines()
                 if prefix in line]
        return [line[0] for line in lines], sum(int(line[1]) for line in lines)

    def visit(self, name, read):
        """Open a file and read from it. Return the result, the requests' methods and the bytes."""
        url = self.new_url(name)
        return read(load(url)), *self.traffic(url)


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


@pytest.fixture(scope="module")
def terrain(nginx):
    """8 x 8 tiles, as terrain.hic and as a COG."""
    y, x = np.ogrid[:4096, :4096]
    pixels = (1000 + 300 * np.sin(x / 40) * np.cos(y / 55)).astype("i2")
    pixels += np.random.default_rng(1).integers(0, 4, pixels.shape, "i2")
    save(in_memory(pixels), nginx.folder / "terrain.hic")
    save(in_memory(pixels), nginx.folder / "terrain.tif", "COMPRESS=ZSTD", "LEVEL=1",
         "PREDICTOR=YES", "OVERVIEWS=NONE", driver="COG")
    return pixels


def windows_of(side, count, start=0):
    return [(start + side * column, start + side * row, side, side)
            for row in range(count) for column in range(count)]


def in_one_open(url, windows):
    dataset = load(url)
    return [dataset.ReadAsArray(*window) for window in windows]


def in_an_open_each(url, windows):
    return [load(url).ReadAsArray(*window) for window in windows]


def in_threads(url, windows):
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        return list(pool.map(lambda window: load(url).ReadAsArray(*window), windows))


@pytest.mark.parametrize("read, windows", [
    (in_one_open, windows_of(512, 8)),
    (in_one_open, [(0, y, 4096, 128) for y in range(0, 4096, 128)]),
    (in_an_open_each, windows_of(256, 4, 1024)),
    (in_an_open_each, windows_of(512, 8)),
    (in_threads, windows_of(512, 8)),
], ids=["blocks", "stripes", "tile server", "an open for each block", "threads"])
def test_many_small_reads_cost_what_a_cogs_do(nginx, no_listing, terrain, read, windows):
    costs = []
    for url in map(nginx.new_url, ["terrain.hic", "terrain.tif"]):
        for (x, y, width, height), found in zip(windows, read(url, windows)):
            assert np.array_equal(found, terrain[y:y + height, x:x + width])
        methods, nbytes = nginx.traffic(url)
        costs.append(np.array([len(methods), nbytes]))
    print("requests and bytes: HIC", costs[0], "COG", costs[1])
    assert costs[0][0] <= 1.5 * costs[1][0] and costs[0][1] < costs[1][1]


@pytest.mark.parametrize("window, tile_count", [((0, 0, 9, 9), 1), ((0, 0, 2048, 1024), 8)])
def test_one_view_is_not_taken_for_a_scan(nginx, terrain, window, tile_count):
    _, _, nbytes = nginx.visit("terrain.hic", lambda dataset: dataset.ReadRaster(*window))
    tile_nbytes = (nginx.folder / "terrain.hic").stat().st_size / 64
    assert nbytes < 16384 + (tile_count + 0.6) * tile_nbytes


def test_one_band_of_many_fetches_no_more_than_a_geotiff(nginx, no_listing, terrain):
    cube = np.stack([terrain[band:band + 600, :600] for band in range(40)])
    save(in_memory(cube), nginx.folder / "cube.hic", "INTERLEAVE=BAND")
    save(in_memory(cube), nginx.folder / "cube.tif", "INTERLEAVE=BAND", "TILED=YES",
         "COMPRESS=ZSTD", "ZSTD_LEVEL=1", "PREDICTOR=2", driver="GTiff")
    ours, theirs = (nginx.visit(name, lambda dataset: dataset.GetRasterBand(21).ReadAsArray())
                    for name in ("cube.hic", "cube.tif"))
    assert np.array_equal(ours[0], cube[20]) and ours[2] <= theirs[2]


class Replaceable:
    """Two versions of a file with the same index and statistics: noise, and its mirror image."""

    def __init__(self, nginx):
        self.path = nginx.folder / "changing.hic"
        self.next_path = nginx.folder / "next.hic"
        self.url = nginx.new_url(self.path.name)
        self.old = np.random.default_rng(1).integers(0, 256, (2048, 2048), "u1")
        self.new = self.old[::-1]
        for pixels, path in (self.old, self.path), (self.new, self.next_path):
            save(in_memory(pixels), path, "METHOD=ZSTD")
        assert self.path.stat().st_size == self.next_path.stat().st_size

    def replace(self, seconds_later=0):
        modified = self.path.stat().st_mtime + seconds_later
        os.utime(self.next_path, (modified, modified))
        self.next_path.replace(self.path)


@pytest.mark.parametrize("multirange", ["YES", "SERIAL"])
@pytest.mark.parametrize("opens_again", [False, True])
@pytest.mark.parametrize("clears_cache", [False, True])
def test_a_replaced_file_is_never_mixed(nginx, monkeypatch, clears_cache, opens_again, multirange):
    monkeypatch.setenv("GDAL_HTTP_MULTIRANGE", multirange)
    file = Replaceable(nginx)
    dataset = load(file.url)
    assert np.array_equal(dataset.ReadAsArray(0, 0, 512, 512), file.old[:512, :512])
    file.replace()
    if clears_cache:
        gdal.VSICurlClearCache()
    if opens_again:
        dataset = load(file.url)
    if not (clears_cache and opens_again):
        with pytest.raises(RuntimeError, match="changing.hic has changed"):
            dataset.ReadAsArray()
        dataset = load(file.url)
    assert np.array_equal(dataset.ReadAsArray(), file.new)


def test_a_replacement_with_the_same_header_is_told_by_its_time(nginx):
    """Release 1.0 wrote no digest into the header."""
    file = Replaceable(nginx)
    old, new = file.path.read_bytes(), file.next_path.read_bytes()
    header_nbytes = int.from_bytes(old[8:12], "little")
    file.next_path.write_bytes(old[:header_nbytes] + new[header_nbytes:])
    load(file.url).ReadRaster(1024, 1024, 512, 512)
    file.replace(seconds_later=5)
    gdal.VSICurlClearCache()
    assert np.array_equal(load(file.url).ReadAsArray(), file.new)


@contextlib.contextmanager
def faulty_server(content, answer):
    """`answer` takes the bytes asked for after the first read, and gives a status and a body."""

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
            status, sent = answer(part) if first > 0 else (206, part)
            self.reply(status, len(part) if status == 206 else 0)
            self.wfile.write(sent)

    try:
        with http_server(Handler) as server:
            yield f"/vsicurl/http://127.0.0.1:{server.server_port}/aerial.hic"
    finally:
        gdal.VSICurlClearCache()


def test_a_server_that_ignores_ranges(nginx):
    with pytest.raises(RuntimeError):
        load(f"/vsicurl/{nginx.url}/no-ranges/aerial.hic").ReadRaster()


@pytest.mark.parametrize("window", [(0, 0, 1024, 768), (600, 600, 9, 9)], ids=["all", "tile"])
@pytest.mark.parametrize("fault", ["fails", "cuts short", "sends other bytes"])
def test_a_server_that_goes_wrong_after_the_header(nginx, fault, window):
    content = (nginx.folder / "aerial.hic").read_bytes()
    answers = {"fails": lambda part: (500, b""),
               "cuts short": lambda part: (206, part[:len(part) // 2]),
               "sends other bytes": lambda part: (206, content[:len(part)])}
    with faulty_server(content, answers[fault]) as url:
        dataset = load(url)
        with pytest.raises(RuntimeError, match="aerial.hic"):
            dataset.ReadRaster(*window)


@pytest.mark.parametrize("busy_count", [1, 2])
def test_a_busy_server_is_asked_again(nginx, monkeypatch, busy_count):
    monkeypatch.setenv("GDAL_HTTP_MAX_RETRY", "3")
    monkeypatch.setenv("GDAL_HTTP_RETRY_DELAY", "0.01")
    path, numbers = nginx.folder / "aerial.hic", itertools.count()
    with faulty_server(path.read_bytes(), lambda part: (
            (503, b"") if next(numbers) < busy_count else (206, part))) as url:
        assert load(url).ReadRaster() == load(path).ReadRaster()
    assert next(numbers) >= busy_count


@pytest.mark.parametrize("is_jpeg", [False, True])
def test_zooming_out_with_separate_overviews(nginx, no_listing, tmp_path, is_jpeg):
    """Run with -s for the figures."""
    source, fetched = load(SAMPLES / "map.tif"), {}
    if is_jpeg:
        source = gdal.Translate(str(tmp_path / "map.jpg"), source, rgbExpand="rgb")
    for storage in "AUTO", "SEPARATE":
        path = save(source, nginx.folder / f"{storage}{is_jpeg}.hic", "OVERVIEW_RESAMPLING=AVERAGE",
                    f"OVERVIEW_STORAGE={storage}")
        pixels, _, fetched[storage] = nginx.visit(path.name, lambda dataset: view(dataset, 2))
        assert pixels == view(load(path), 2)
        print(storage, "file", path.stat().st_size, "view at 1/4", fetched[storage])
    assert fetched["SEPARATE"] < fetched["AUTO"] / 4
