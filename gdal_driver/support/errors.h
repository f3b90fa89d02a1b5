/* Inside the driver a failure is an exception. guarded() hands it to GDAL at each entry point. */
#ifndef HIC_GDAL_DRIVER_SUPPORT_ERRORS_H
#define HIC_GDAL_DRIVER_SUPPORT_ERRORS_H

#include <cpl_error.h>
#include <hic/hic.h>

#include <new>
#include <stdexcept>
#include <string>

namespace hic_driver {

class Failure : public std::runtime_error {
  public:
    Failure(CPLErrorNum number, const std::string &message)
        : std::runtime_error(message), number_(number) {}
    CPLErrorNum number() const { return number_; }

  private:
    CPLErrorNum number_;
};

/* A failure that GDAL has reported itself. */
class ReportedFailure : public std::exception {};

inline void check(CPLErr result) {
    if (result == CE_Failure)
        throw ReportedFailure();
}

inline CPLErrorNum error_number_of(hic_status status) {
    switch (status) {
    case HIC_ERROR_ARGUMENT:
    case HIC_ERROR_OPTION:
        return CPLE_IllegalArg;
    case HIC_ERROR_TOO_NEW:
    case HIC_ERROR_LIMIT:
        return CPLE_NotSupported;
    case HIC_ERROR_MEMORY:
        return CPLE_OutOfMemory;
    case HIC_ERROR_IO:
    case HIC_ERROR_TRUNCATED:
        return CPLE_FileIO;
    case HIC_ERROR_CANCELLED:
        return CPLE_UserInterrupt;
    default:
        return CPLE_AppDefined;
    }
}

/* Calls a function of libhic, adding its last argument, the error. */
template <typename Function, typename... Arguments>
void call(Function function, Arguments... arguments) {
    hic_error error;
    if (function(arguments..., &error) != HIC_OK)
        throw Failure(error_number_of(error.status), error.message);
}

inline void warn(const std::string &message) {
    CPLError(CE_Warning, CPLE_AppDefined, "%s", message.c_str());
}

/* While it lasts, GDAL neither prints nor remembers an error on this thread. */
class QuietErrors {
    CPLErrorStateBackuper last_error_;
    CPLErrorHandlerPusher handler_{CPLQuietErrorHandler};
};

template <typename Work> CPLErr guarded(Work work) noexcept {
    try {
        work();
        return CE_None;
    } catch (const ReportedFailure &) {
        if (CPLGetLastErrorType() != CE_Failure)
            CPLError(CE_Failure, CPLE_AppDefined, "GDAL was cancelled, or failed without a cause");
    } catch (const Failure &failure) {
        CPLError(CE_Failure, failure.number(), "%s", failure.what());
    } catch (const std::bad_alloc &) {
        CPLError(CE_Failure, CPLE_OutOfMemory, "out of memory");
    } catch (const std::exception &exception) {
        CPLError(CE_Failure, CPLE_AppDefined, "%s", exception.what());
    }
    return CE_Failure;
}

} // namespace hic_driver

#endif
