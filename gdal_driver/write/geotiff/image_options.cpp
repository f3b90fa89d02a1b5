#include "write/geotiff/image_options.h"

#include "metadata/colour.h"
#include "metadata/domains.h"
#include "metadata/image.h"
#include "metadata/image_structure.h"
#include "write/geotiff/passed_over.h"

#include <charconv>
#include <cstring>

namespace hic_driver {
namespace {

constexpr const char *STRUCTURE = "IMAGE_STRUCTURE";

int bits_of_type(hic_sample_type type) { return 8 * static_cast<int>(hic_sample_nbytes(type)); }

/* 0 where the option is not given. */
int parse_bits(CSLConstList options) {
    const char *text = CSLFetchNameValue(options, "NBITS");
    if (!text)
        return 0;
    int bits = 0;
    const char *end = text + std::strlen(text);
    if (std::from_chars(text, end, bits).ptr != end || bits < 1 || bits > 128)
        throw Failure(CPLE_IllegalArg, std::string("NBITS must be a number of bits, not ") + text);
    return bits;
}

/* Lossy options rule out a palette. */
bool allows_palette(const hic_options *parsed) {
    const auto image = make<ImagePtr>(hic_image_new, 1, 1, 1, HIC_UINT8);
    const hic_colour black{};
    call(hic_image_set_palette, image.get(), 0, &black, 1);
    return hic_options_check(parsed, image.get(), nullptr) == HIC_OK;
}

class ImageOptions {
  public:
    ImageOptions(CSLConstList options, const hic_options *parsed, hic_image *image)
        : options_(options), parsed_(parsed), image_(image), type_(hic_image_sample_type(image)),
          band_count_(hic_image_band_count(image)),
          photometric_(CSLFetchNameValueDef(options, "PHOTOMETRIC", "")) {}

    std::vector<std::string> apply(bool is_copy) {
        const int bits = apply_bits();
        const uint32_t channel_count = apply_photometric(is_copy);
        apply_alpha(channel_count, is_copy);
        if (EQUAL(photometric_, "MINISWHITE") || EQUAL(photometric_, "PALETTE") ||
            (bits == 1 && band_count_ == 1))
            imply_palette(bits ? bits : bits_of_type(type_));
        return notices_;
    }

  private:
    hic_role role(uint32_t band) const { return hic_image_role(image_, band); }

    void set_role(uint32_t band, int role) {
        call(hic_image_set_text, image_, band, "", KEY_EXTENDED_COLOUR_INTERP, nullptr);
        call(hic_image_set_role, image_, band, static_cast<hic_role>(role));
    }

    bool has_own_colour(uint32_t band) const {
        return (role(band) > HIC_ROLE_GREY && role(band) != HIC_ROLE_ALPHA) ||
               hic_image_find_item(image_, band, "", KEY_EXTENDED_COLOUR_INTERP);
    }

    int apply_bits() {
        const int asked = parse_bits(options_), bits = bits_asked_for(options_, type_);
        const char *type = hic_sample_type_name(type_);
        if (asked != 0 && bits == 0 && asked != bits_of_type(type_))
            notices_.emplace_back(CPLSPrintf(
                "NBITS=%d does not apply to %s samples, and is passed over", asked, type));
        if (bits == 0)
            return 0;
        /* The blends of the source's overviews would bring its own number of bits back. */
        call(hic_image_remove_blends, image_);
        if (bits != asked)
            notices_.emplace_back(
                CPLSPrintf("NBITS=%d does not suit %s samples, which get %d", asked, type, bits));
        for (uint32_t band = 0; band < band_count_; band++) {
            call(hic_image_set_text, image_, band, HIC_DOMAIN, HIC_KEY_BITS,
                 bits < bits_of_type(type_) ? std::to_string(bits).c_str() : nullptr);
            shorten_palette(band, bits);
        }
        return bits;
    }

    void shorten_palette(uint32_t band, int bits) {
        if (bits >= 16 || hic_image_palette(image_, band, nullptr, 0) <= size_t{1} << bits)
            return;
        std::vector<hic_colour> colours(size_t{1} << bits);
        hic_image_palette(image_, band, colours.data(), colours.size());
        call(hic_image_set_palette, image_, band, colours.data(), colours.size());
    }

    /* Each of these returns the number of bands that make up the colour. */
    uint32_t apply_photometric(bool is_copy) {
        /* YCBCR is how a TIFF stores what the program writes as RGB. */
        if (is_one_of(photometric_, {"RGB", "YCBCR"}))
            return set_channels(HIC_ROLE_RED, 3, is_copy);
        if (EQUAL(photometric_, "CMYK"))
            return set_channels(HIC_ROLE_CYAN, 4, is_copy);
        if (is_one_of(photometric_, {"MINISBLACK", "MINISWHITE", "PALETTE"}))
            return set_grey(is_copy);
        if (is_one_of(photometric_, {"CIELAB", "ICCLAB", "ITULAB"}))
            pass_over_photometric("HIC has no such colour interpretation");
        else if (*photometric_)
            throw Failure(CPLE_IllegalArg,
                          std::string("PHOTOMETRIC must be MINISBLACK, MINISWHITE, PALETTE, RGB, "
                                      "YCBCR or CMYK, not ") +
                              photometric_);
        return implied_channel_count();
    }

    uint32_t implied_channel_count() const {
        if (role(0) == HIC_ROLE_CYAN)
            return 4;
        const bool is_rgb_by_default = type_ == HIC_UINT8 && (band_count_ == 3 || band_count_ == 4);
        return is_rgb_by_default || (band_count_ >= 3 && role(0) == HIC_ROLE_RED) ? 3 : 1;
    }

    void pass_over_photometric(const std::string &reason) {
        notices_.push_back("PHOTOMETRIC=" + std::string(photometric_) +
                           " is passed over: " + reason);
    }

    uint32_t set_channels(hic_role first, uint32_t count, bool is_copy) {
        if (band_count_ < count) {
            pass_over_photometric("it needs " + std::to_string(count) + " bands");
            return band_count_;
        }
        for (uint32_t band = 0; band < band_count_; band++)
            if (band < count)
                set_role(band, first + static_cast<int>(band));
            else if (!is_copy || role(band) == HIC_ROLE_GREY)
                set_role(band, HIC_ROLE_UNDEFINED);
        return count;
    }

    /* As in a GeoTIFF, a copy of bands that have colours keeps them. */
    uint32_t set_grey(bool is_copy) {
        if (!EQUAL(photometric_, "PALETTE"))
            call(hic_image_set_text, image_, HIC_WHOLE_IMAGE, STRUCTURE, "MINISWHITE",
                 EQUAL(photometric_, "MINISWHITE") ? "YES" : nullptr);
        for (uint32_t band = 0; is_copy && band < band_count_; band++)
            if (has_own_colour(band))
                return implied_channel_count();
        set_role(0, HIC_ROLE_GREY);
        for (uint32_t band = 1; band < band_count_; band++)
            if (!is_copy || role(band) != HIC_ROLE_ALPHA)
                set_role(band, HIC_ROLE_UNDEFINED);
        return 1;
    }

    /* The option is about the first band after the colour. */
    void apply_alpha(uint32_t band, bool is_copy) {
        const char *alpha = CSLFetchNameValue(options_, "ALPHA");
        if (!alpha)
            return;
        const bool is_premultiplied = EQUAL(alpha, "PREMULTIPLIED");
        const bool is_alpha =
            is_premultiplied || is_one_of(alpha, {"NON-PREMULTIPLIED", "YES", "TRUE", "ON", "1"});
        if (!is_alpha && !is_one_of(alpha, {"UNSPECIFIED", "NO", "FALSE", "OFF", "0"}))
            throw Failure(CPLE_IllegalArg, std::string("ALPHA must be YES, NO, PREMULTIPLIED, "
                                                       "NON-PREMULTIPLIED or UNSPECIFIED, not ") +
                                               alpha);
        if (band >= band_count_ || (is_copy && has_own_colour(band)))
            return;
        set_role(band, is_alpha ? HIC_ROLE_ALPHA : HIC_ROLE_UNDEFINED);
        call(hic_image_set_text, image_, HIC_WHOLE_IMAGE, STRUCTURE, "ALPHA",
             is_premultiplied ? "PREMULTIPLIED" : nullptr);
    }

    /* The grey ramp that GDAL shows for such a GeoTIFF, and which viewers draw it by. */
    void imply_palette(int bits) {
        if ((type_ != HIC_UINT8 && type_ != HIC_UINT16) || !allows_palette(parsed_) ||
            has_own_colour(0) || hic_image_palette(image_, 0, nullptr, 0) > 0)
            return;
        const size_t last = (size_t{1} << bits) - 1;
        std::vector<hic_colour> colours;
        for (size_t i = 0; i <= last; i++) {
            const size_t step = EQUAL(photometric_, "MINISWHITE") ? last - i : i;
            const auto grey = static_cast<uint16_t>(step * 255 / last * 257);
            colours.push_back({grey, grey, grey, UINT16_MAX});
        }
        call(hic_image_set_palette, image_, 0, colours.data(), colours.size());
        set_role(0, HIC_ROLE_PALETTE);
    }

    CSLConstList options_;
    const hic_options *parsed_;
    hic_image *image_;
    hic_sample_type type_;
    uint32_t band_count_;
    const char *photometric_;
    std::vector<std::string> notices_;
};

void set_colour_profile(CSLConstList options, GDALMajorObject &object) {
    for (const char *name : COLOUR_PROFILE_OPTIONS)
        if (const char *value = CSLFetchNameValue(options, name))
            check(object.SetMetadataItem(name, value, "COLOR_PROFILE"));
}

/* COPY_SRC_MDD and SRC_MDD. Georeferencing and the meaning of the samples always stay. */
void drop_unwanted_domains(CSLConstList options, hic_image *image) {
    const CPLStringList wanted(CSLFetchNameValueMultiple(options, "SRC_MDD"));
    if (wanted.empty() && CPLFetchBool(options, "COPY_SRC_MDD", true))
        return;
    for (size_t i = 0; const hic_item *item = hic_image_item(image, HIC_WHOLE_IMAGE, i);) {
        const std::string domain = item->domain, key = item->key;
        if (is_one_of(item->domain, {HIC_DOMAIN, STRUCTURE, "RPC", "COLOR_PROFILE"}) ||
            wanted.FindString(item->domain) >= 0 ||
            (domain.empty() && wanted.FindString("_DEFAULT_") >= 0))
            i++;
        else
            call(hic_image_set_text, image, HIC_WHOLE_IMAGE, domain.c_str(), key.c_str(), nullptr);
    }
}

} // namespace

int bits_asked_for(CSLConstList options, hic_sample_type type) {
    const int bits = parse_bits(options), most = bits_of_type(type);
    if (bits != 0 && (type == HIC_UINT8 || type == HIC_UINT16 || type == HIC_UINT32))
        return std::clamp(bits, type == HIC_UINT8 ? 1 : most / 2 + 1, most);
    return type == HIC_FLOAT32 && (bits == 16 || bits == 32) ? bits : 0;
}

std::vector<std::string> apply_to_copy(CSLConstList options, const hic_options *parsed,
                                       hic_image *image) {
    drop_unwanted_domains(options, image);
    GDALMajorObject profile;
    set_colour_profile(options, profile);
    store_metadata(profile, image, HIC_WHOLE_IMAGE);
    return ImageOptions(options, parsed, image).apply(true);
}

std::vector<std::string> apply_to_blank(CSLConstList options, const hic_options *parsed,
                                        GDALDataset &blank) {
    const ImagePtr image = image_from_dataset(blank, false);
    std::vector<std::string> notices = ImageOptions(options, parsed, image.get()).apply(false);
    for (const char *key : COPIED_STRUCTURE_KEYS)
        if (const hic_item *item =
                hic_image_find_item(image.get(), HIC_WHOLE_IMAGE, STRUCTURE, key))
            check(blank.SetMetadataItem(key, item->value, STRUCTURE));
    for (GDALRasterBand *band : blank.GetBands()) {
        const uint32_t index = band->GetBand() - 1;
        if (const std::unique_ptr<GDALColorTable> palette = load_palette(image.get(), index))
            check(band->SetColorTable(palette.get()));
        check(band->SetColorInterpretation(load_colour_interp(image.get(), index)));
        if (const char *bits = load_text(image.get(), index, HIC_KEY_BITS))
            check(band->SetMetadataItem("NBITS", bits, STRUCTURE));
    }
    set_colour_profile(options, blank);
    return notices;
}

} // namespace hic_driver
