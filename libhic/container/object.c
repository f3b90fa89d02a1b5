#include "container/object.h"

#include "container/recode.h"

static hic_status use_given_mask(void *context, hic_tile_id id, const hic_tile *tile,
                                 hic_recipe *recipe, hic_work *work) {
    (void)context;
    (void)id;
    (void)work;
    recipe->object = hic_last_plane(&tile->masks);
    return HIC_OK;
}

hic_status hic_code_object(hic_writer *writer, hic_error *error) {
    const bool is_given = writer->plan.object == HIC_OBJECT_GIVEN;
    return hic_recode(writer, is_given ? use_given_mask : NULL, NULL, 0.9, error);
}

hic_status hic_writer_object_mask(hic_writer *writer, hic_window window, hic_buffer mask,
                                  hic_error *error) {
    (void)writer;
    (void)window;
    (void)mask;
    return hic_fail(error, HIC_ERROR_ARGUMENT, "no object mask was kept");
}
