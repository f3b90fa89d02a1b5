/* The two things that standard C++ cannot say, for MSVC and for the compilers that follow gcc. */
#ifndef HIC_GDAL_DRIVER_SUPPORT_COMPILERS_H
#define HIC_GDAL_DRIVER_SUPPORT_COMPILERS_H

#ifdef _WIN32
#define HIC_PLUGIN_ENTRY extern "C" __declspec(dllexport)
#else
#define HIC_PLUGIN_ENTRY extern "C" __attribute__((visibility("default")))
#endif

#ifdef _MSC_VER
#include <intrin.h>
#define HIC_RETURN_ADDRESS() _ReturnAddress()
#else
#define HIC_RETURN_ADDRESS() __builtin_return_address(0)
#endif

#endif
