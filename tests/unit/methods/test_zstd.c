#include "entropy/zstd_frame.h"
#include "support/method_checks.h"
#include "support/unit.h"

static void round_trips_every_type(void **state) {
    (void)state;
    check_lossless_method(&hic_zstd_encoder, (hic_coding){0});
}

static hic_status try_frame(const char *bytes, size_t nbytes) {
    uint8_t sample = 0;
    return hic_get_zstd_frame(hic_cursor_on(bytes, nbytes), &sample, 1, NULL);
}

#define TRY_FRAME(bytes) try_frame(bytes, sizeof(bytes) - 1)
#define ONE_BYTE "\x28\xb5\x2f\xfd\x20\x01\x09\0\0*"
#define NO_BYTES "\x28\xb5\x2f\xfd\x20\0\x01\0\0"
#define SKIPPABLE "\x50\x2a\x4d\x18\0\0\0\0"
#define ONE_BYTE_OF_VERSION_0_7 "\x27\xb5\x2f\xfd\x20\x01\x40\0\x01*\xc0\0\0"

static void only_one_standard_frame_is_taken(void **state) {
    (void)state;
    assert_int_equal(TRY_FRAME(ONE_BYTE), HIC_OK);
    assert_int_equal(TRY_FRAME(NO_BYTES), HIC_ERROR_DAMAGED);
    assert_int_equal(TRY_FRAME(ONE_BYTE NO_BYTES), HIC_ERROR_DAMAGED);
    assert_int_equal(TRY_FRAME(SKIPPABLE ONE_BYTE), HIC_ERROR_DAMAGED);
    assert_int_equal(TRY_FRAME(ONE_BYTE_OF_VERSION_0_7), HIC_ERROR_DAMAGED);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(round_trips_every_type),
        cmocka_unit_test(only_one_standard_frame_is_taken),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
