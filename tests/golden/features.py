"""Which of the format's additions to release 1.0 a file uses."""
from hic_reference.overviews import is_blended

FIRST_ADDED_METHOD, FIRST_ADDED_RESAMPLING = 9, 4


def required_features_of(file):
    """Those that release 1.0 refuses, in the words of its refusal."""
    header = file.header
    features = {name for number, name in header.methods.items() if number >= FIRST_ADDED_METHOD}
    if header.grid.resampling >= FIRST_ADDED_RESAMPLING:
        features.add(f"resampling {header.grid.resampling}")
    return features


def features_of(file):
    layout = file.header.layout
    present = {"blended band": any(is_blended(layout, band) for band in layout.bands),
               "blends": any(item[:2] == ("hic", "blends") for band in file.items for item in band),
               "opts": file.options}
    return required_features_of(file) | {name for name in present if present[name]}
