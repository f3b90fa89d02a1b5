#include "support/method_checks.h"
#include "support/unit.h"

static void round_trips_every_type(void **state) {
    (void)state;
    check_lossless_method(&hic_palette_method, (hic_coding){0});
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(round_trips_every_type)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
