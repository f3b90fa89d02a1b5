"""Every method, variant and resampling of release 1.0, each with the samples that suit it."""
METHODS = ("AUTO", "PALETTE", "HGI", "QUAD", "MRK", "BITPLANE", "OBJECT_DCT", "OBJECT_WAVELET",
           "ZSTD")
RESAMPLINGS = ("NEAREST", "AVERAGE", "MODE", "CUBIC")

OPTIONS = {
    "map": ["METHOD=AUTO", "METHOD=PALETTE", "METHOD=ZSTD",
            *(f"METHOD=QUAD QUAD_VARIANT={variant}"
              for variant in ("ADAPTIVE", "BASE", "THRESHOLD", "TEMPLATES"))],
    "rgb_map": ["METHOD=AUTO", "METHOD=PALETTE", "METHOD=QUAD"],
    "aerial": ["METHOD=AUTO", "METHOD=HGI", "METHOD=MRK", "METHOD=OBJECT_DCT",
               "METHOD=OBJECT_WAVELET", "RATE=1", "RATE=1 RATE_SCOPE=TILE",
               *(f"METHOD=BITPLANE BITPLANE_CODER={coder}"
                 for coder in ("COMBINED", "RUN_LENGTH", "ARITHMETIC"))],
    "elevation": ["METHOD=AUTO", "METHOD=ZSTD", "MAX_Z_ERROR=2"],
    "ships": ["METHOD=OBJECT_DCT BACKGROUND_QUALITY=20", "METHOD=OBJECT_WAVELET QUALITY=90",
              "MAX_Z_ERROR=1 BACKGROUND_MAX_Z_ERROR=8"],
}

# Small tiles give a small raster several tiers. The indices of a palette cannot be averaged.
CASES = [(sample, f"{options} OVERVIEW_RESAMPLING={resampling} BLOCKSIZE=32")
         for sample in OPTIONS for options in OPTIONS[sample] for resampling in RESAMPLINGS
         if sample != "map" or resampling in ("NEAREST", "MODE")]
CASES += [(sample, options) for sample in OPTIONS for options in OPTIONS[sample]]
