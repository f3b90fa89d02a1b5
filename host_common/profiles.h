/*
 * EXIF, IPTC, XMP and Photoshop's resources (8BIM), stored so that every host sees them.
 *
 * XMP is GDAL's document xml:XMP. EXIF is GDAL's items EXIF_*, and IPTC has items in a domain of
 * that name. Items cannot hold all that is in a block, so the block is kept beside them, in base64.
 * It is handed out until the items are edited; after that one is made from them.
 */
#ifndef HOST_COMMON_PROFILES_H
#define HOST_COMMON_PROFILES_H

#include <hic/hic.h>

/* Set them in this order: 8BIM can hold an older copy of the IPTC. */
typedef enum host_profile {
    HOST_PROFILE_8BIM,
    HOST_PROFILE_EXIF,
    HOST_PROFILE_IPTC,
    HOST_PROFILE_XMP,
    HOST_PROFILE_COUNT
} host_profile;

/* A JPEG file has this before its EXIF, and a PNG file does not. */
#define HOST_EXIF_PREFIX "Exif\0"
enum { HOST_EXIF_PREFIX_NBYTES = sizeof HOST_EXIF_PREFIX };

/* "8BIM", "EXIF", "IPTC" or "XMP". */
const char *host_profile_name(host_profile profile);

/* Takes EXIF with or without its prefix. A damaged block is kept, and gives what items it can. */
hic_status host_set_profile(hic_image *image, host_profile profile, const void *data, size_t nbytes,
                            hic_error *error);

/* `*data` is to be freed, and NULL where there is no such profile. EXIF has its prefix. */
hic_status host_get_profile(const hic_image *image, host_profile profile, uint8_t **data,
                            size_t *nbytes, hic_error *error);

/*
 * ImageMagick and ExifTool put a profile in a PNG as lines with the name, the length, and the bytes
 * in hex. Decodes those in place, and returns the number of bytes; 0 for any other text.
 */
size_t host_decode_raw_profile(char *text);

/* Makes items of the EXIF and GPS directories of a whole TIFF or BigTIFF file. */
hic_status host_set_tiff_exif(hic_image *image, const void *file, size_t nbytes, hic_error *error);

/* Whether this item of the whole image is a part of any profile. */
bool host_is_profile_item(const hic_item *item);

#endif
