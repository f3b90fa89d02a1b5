#include <hic/hic.h>

const char *hic_version(void) { return PACKAGE_VERSION; }
