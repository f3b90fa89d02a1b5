#include "container/rate.h"

hic_status hic_meet_rate(hic_writer *writer, hic_error *error) {
    const hic_image *image = writer->image;
    const double budget = writer->plan.rate * image->width * image->height * image->band_count / 8;
    uint64_t nbytes = 0;
    HIC_TRY(hic_file_nbytes(writer, writer->draft, &nbytes, error));
    if ((double)nbytes > budget)
        return hic_fail(error, HIC_ERROR_OPTION, "RATE is too low for a lossless file");
    writer->store = writer->draft;
    writer->draft = NULL;
    return HIC_OK;
}
