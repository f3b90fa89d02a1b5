/* Files that go with a .hic file, and must appear only if it does. */
#ifndef HIC_GDAL_DRIVER_WRITE_STAGED_FILES_H
#define HIC_GDAL_DRIVER_WRITE_STAGED_FILES_H

#include <string>
#include <vector>

namespace hic_driver {

/* A new folder inside `parent`, which is removed with all that it holds. */
class TemporaryFolder {
  public:
    explicit TemporaryFolder(const std::string &parent);
    TemporaryFolder(const TemporaryFolder &) = delete;
    TemporaryFolder &operator=(const TemporaryFolder &) = delete;
    ~TemporaryFolder();

    const std::string &path() const { return path_; }

  private:
    std::string path_;
};

/* Holds what a driver writes for the path `target`, its sidecars too, until it is committed. */
class StagedFiles {
  public:
    explicit StagedFiles(std::string target);

    /* Where the driver is to write. */
    std::string path() const;
    bool has(const std::string &final_path) const;
    /* Does all that is likely to fail. An upload cannot wait, and is made here. */
    void prepare() const;
    void commit() const;

  private:
    /* Each staged file, with the path that it will have. */
    std::vector<std::pair<std::string, std::string>> moves() const;

    std::string target_;
    TemporaryFolder folder_;
};

} // namespace hic_driver

#endif
