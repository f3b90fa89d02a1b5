"""Lossless JPEG XL through libjxl, at its default effort of 7."""
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import Structure, byref, c_size_t, c_uint32, c_void_p, create_string_buffer
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from native import call, create, library, load_from, span

DATA_TYPES = {"float32": 0, "uint8": 2, "uint16": 3}
NEED_IMAGE_OUT_BUFFER, FULL_IMAGE = 5, 0x1000


class BasicInfo(Structure):
    _fields_ = [("have_container", c_uint32), ("xsize", c_uint32), ("ysize", c_uint32),
                ("bits_per_sample", c_uint32), ("exponent_bits_per_sample", c_uint32),
                ("tone_mapping", c_uint32 * 4), ("uses_original_profile", c_uint32),
                ("preview_animation_orientation", c_uint32 * 3), ("num_color_channels", c_uint32),
                ("num_extra_channels", c_uint32), ("alpha_bits", c_uint32),
                ("alpha_exponent_bits", c_uint32), ("rest", c_uint32 * 64)]


class PixelFormat(Structure):
    _fields_ = [("num_channels", c_uint32), ("data_type", c_uint32), ("endianness", c_uint32),
                ("align", c_size_t)]


def use_libraries_in(folder: Path) -> None:
    for name in ("jxl", "jxl_threads"):
        load_from(folder, name)


def version() -> str:
    number = library("jxl").JxlEncoderVersion()
    return f"{number // 1000000}.{number // 1000 % 1000}.{number % 1000}"


def format_of(picture: NDArray) -> object:
    return byref(PixelFormat(picture.shape[2], DATA_TYPES[picture.dtype.name]))


@contextmanager
def coder(kind: str, threads: int) -> Iterator[c_void_p]:
    """An "Encoder" or a "Decoder"."""
    jxl, pools = library("jxl"), library("jxl_threads")
    pool = create(pools.JxlThreadParallelRunnerCreate, None, c_size_t(threads * (threads > 1)))
    handle = create(jxl[f"Jxl{kind}Create"], None)
    try:
        call(jxl[f"Jxl{kind}SetParallelRunner"], handle, pools.JxlThreadParallelRunner, pool)
        yield handle
    finally:
        jxl[f"Jxl{kind}Destroy"](handle)
        pools.JxlThreadParallelRunnerDestroy(pool)


def describe(picture: NDArray) -> BasicInfo:
    info = BasicInfo()
    library("jxl").JxlEncoderInitBasicInfo(byref(info))
    info.ysize, info.xsize, channel_count = picture.shape
    info.bits_per_sample = 8 * picture.itemsize
    info.exponent_bits_per_sample = 8 if picture.dtype.kind == "f" else 0
    info.uses_original_profile = True
    info.num_color_channels = 1 if channel_count < 3 else 3
    if channel_count > info.num_color_channels:
        info.num_extra_channels = 1
        info.alpha_bits = info.bits_per_sample
        info.alpha_exponent_bits = info.exponent_bits_per_sample
    return info


def encode(picture: NDArray, threads: int = 1) -> bytes:
    """Takes samples by row, column and channel, with at most four channels."""
    jxl, colours = library("jxl"), create_string_buffer(256)
    jxl.JxlColorEncodingSetToSRGB(colours, picture.shape[2] < 3)
    output = np.empty(2 * picture.nbytes + 4096, np.uint8)
    position, room = span(output)
    with coder("Encoder", threads) as encoder:
        call(jxl.JxlEncoderSetBasicInfo, encoder, byref(describe(picture)))
        call(jxl.JxlEncoderSetColorEncoding, encoder, colours)
        settings = create(jxl.JxlEncoderFrameSettingsCreate, encoder, None)
        call(jxl.JxlEncoderSetFrameLossless, settings, True)
        call(jxl.JxlEncoderAddImageFrame, settings, format_of(picture), *span(picture))
        jxl.JxlEncoderCloseInput(encoder)
        call(jxl.JxlEncoderProcessOutput, encoder, byref(position), byref(room))
    return output[:output.nbytes - room.value].tobytes()


def decode(data: bytes, threads: int = 1) -> NDArray:
    jxl, info = library("jxl"), BasicInfo()
    with coder("Decoder", threads) as decoder:
        call(jxl.JxlDecoderSubscribeEvents, decoder, FULL_IMAGE)
        call(jxl.JxlDecoderSetInput, decoder, data, c_size_t(len(data)))
        if jxl.JxlDecoderProcessInput(decoder) != NEED_IMAGE_OUT_BUFFER:
            raise RuntimeError("libjxl cannot read the header")
        call(jxl.JxlDecoderGetBasicInfo, decoder, byref(info))
        kind = "float" if info.exponent_bits_per_sample else "uint"
        picture = np.empty((info.ysize, info.xsize,
                            info.num_color_channels + info.num_extra_channels),
                           f"{kind}{info.bits_per_sample}")
        call(jxl.JxlDecoderSetImageOutBuffer, decoder, format_of(picture), *span(picture))
        if jxl.JxlDecoderProcessInput(decoder) != FULL_IMAGE:
            raise RuntimeError("libjxl cannot read the image")
    return picture
