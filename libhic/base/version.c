#include <hic/hic.h>

uint32_t hic_version_number(void) { return HIC_VERSION_NUMBER; }

const char *hic_version(void) { return PACKAGE_VERSION; }
