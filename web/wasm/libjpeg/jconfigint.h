/* As jconfig.h, for libjpeg-turbo's own sources. */
#define BUILD ""
#define PACKAGE_NAME "libjpeg-turbo"
#define VERSION ""
#define INLINE inline
#define THREAD_LOCAL
#define FALLTHROUGH __attribute__((fallthrough));
#define SIZEOF_SIZE_T 4
#define NO_GETENV
#define NO_PUTENV
