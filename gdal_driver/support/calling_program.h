/*
 * An older .hic file outlives a failed write. But GDAL deletes it before any write, and gives no
 * sign that a utility has given up its output. So the callers are looked up on the stack, for this
 * promise alone. Where that fails the answers are false, and the driver does as GDAL's own do.
 */
#ifndef HIC_GDAL_DRIVER_SUPPORT_CALLING_PROGRAM_H
#define HIC_GDAL_DRIVER_SUPPORT_CALLING_PROGRAM_H

#include <gdal_priv.h>

namespace hic_driver {

/*
 * The stack does not tell which driver a write is for. But just before deleting, GDAL asks that
 * driver about itself, so this one notes where such questions come from.
 */
class CallerNotingDriver final : public GDALDriver {
  public:
    const char *GetDescription() const override;
};

/* GDAL 3.6's GDALTranslate asks nothing, but opens the older file with the writing driver alone. */
void note_opening(const GDALOpenInfo &open_info);
/* Comes with each file that is no .hic file. Where that is the output, nothing will be deleted. */
void note_other_file(const GDALOpenInfo &open_info);

/* Whether GDAL is deleting a file on its way to writing it through this driver. */
bool is_deleting_before_own_write(const char *path);
/* To be called when a write has arrived, so that its questions do not count for the next. */
void forget_driver_callers();

/* Whether the caller is gdalwarp or its like. These close their output only on failure. */
bool is_called_by_utility();

} // namespace hic_driver

#endif
