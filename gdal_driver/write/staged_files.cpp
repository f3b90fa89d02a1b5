#include "write/staged_files.h"

#include "support/vsi_paths.h"
#include "write/delete_file.h"
#include "write/output.h"

#include <cpl_string.h>

#include <cerrno>

namespace hic_driver {
namespace {

void copy_staged_file(const std::string &staged, const std::string &path) {
    vsi_l_offset nbytes = 0;
    const GByte *bytes = VSIGetMemFileBuffer(staged.c_str(), &nbytes, FALSE);
    FilePtr file(VSIFOpenL(path.c_str(), "wb"));
    if (!file || VSIFWriteL(bytes, 1, nbytes, file.get()) != nbytes ||
        VSIFCloseL(file.release()) != 0)
        throw Failure(CPLE_FileIO, "cannot write " + path);
}

} // namespace

TemporaryFolder::TemporaryFolder(const std::string &parent) : path_(unique_path_in(parent)) {
    if (VSIMkdir(path_.c_str(), 0700) != 0)
        throw Failure(CPLE_FileIO,
                      "cannot make a temporary folder in " + parent + ": " + VSIStrerror(errno));
}

TemporaryFolder::~TemporaryFolder() { VSIRmdirRecursive(path_.c_str()); }

/* Beside a plain file, renaming commits it. All others are copied from memory. */
StagedFiles::StagedFiles(std::string target)
    : target_(std::move(target)),
      folder_(is_plain_file(target_) ? CPLGetDirname(target_.c_str()) : "/vsimem") {}

std::string StagedFiles::path() const {
    return folder_.path() + "/" + CPLGetFilename(target_.c_str());
}

std::vector<std::pair<std::string, std::string>> StagedFiles::moves() const {
    const std::string prefix(target_.c_str(), CPLGetFilename(target_.c_str()));
    const CPLStringList names(VSIReadDir(folder_.path().c_str()));
    std::vector<std::pair<std::string, std::string>> moves;
    for (int i = 0; i < names.size(); i++)
        if (!EQUAL(names[i], ".") && !EQUAL(names[i], ".."))
            moves.emplace_back(folder_.path() + "/" + names[i], prefix + names[i]);
    return moves;
}

bool StagedFiles::has(const std::string &final_path) const {
    const auto all = moves();
    return std::any_of(all.begin(), all.end(),
                       [&](const auto &move) { return move.second == final_path; });
}

void StagedFiles::prepare() const {
    for (const auto &[staged, path] : moves()) {
        check_writable(path);
        if (is_written_once(target_))
            copy_staged_file(staged, path);
    }
}

void StagedFiles::commit() const {
    if (is_written_once(target_))
        return;
    /* The older image's georeferencing would prevail over the new one's. */
    if (has(target_))
        remove_sidecars(target_);
    for (const auto &[staged, path] : moves())
        if (is_in_memory(target_))
            copy_staged_file(staged, path);
        else if (VSIRename(staged.c_str(), path.c_str()) != 0)
            throw Failure(CPLE_FileIO, "cannot write " + path + ": " + VSIStrerror(errno));
}

} // namespace hic_driver
