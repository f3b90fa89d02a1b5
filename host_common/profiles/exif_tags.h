/* The tags of EXIF 2.31, under the names that GDAL gives them. */
#ifndef HOST_COMMON_PROFILES_EXIF_TAGS_H
#define HOST_COMMON_PROFILES_EXIF_TAGS_H

#include <stdint.h>

typedef enum exif_directory { IN_FIRST, IN_EXIF, IN_GPS, DIRECTORY_COUNT } exif_directory;

/* TIFF's field types. */
enum { BYTE = 1, ASCII, SHORT, LONG, RATIONAL, UNDEFINED = 7, SLONG = 9, SRATIONAL };

enum { TAG_USER_COMMENT = 0x9286 };

typedef struct exif_tag {
    uint16_t number;
    uint8_t type;
    const char *name;
} exif_tag;

/* For each directory its tags, in rising order, and then one without a name. */
extern const exif_tag *const host_exif_tags[DIRECTORY_COUNT];

#endif
