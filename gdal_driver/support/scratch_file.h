/* A temporary file without a name, so that not even a killed process leaves it behind. */
#ifndef HIC_GDAL_DRIVER_SUPPORT_SCRATCH_FILE_H
#define HIC_GDAL_DRIVER_SUPPORT_SCRATCH_FILE_H

#include "support/handles.h"

namespace hic_driver {

class ScratchFile {
  public:
    explicit ScratchFile(std::string folder);
    ~ScratchFile();

    void write(uint64_t offset, const void *data, size_t nbytes);
    void read(uint64_t offset, void *data, size_t nbytes);

  private:
    [[noreturn]] void fail(const char *action) const;

    std::string folder_;
    /* Windows keeps the name of a file while GDAL has it open. */
    std::string lingering_path_;
    FilePtr file_;
};

/* Throws where the folder of a plain file's path cannot take a new file of this size. */
void check_folder_of(const char *path, uint64_t nbytes = 1);

} // namespace hic_driver

#endif
