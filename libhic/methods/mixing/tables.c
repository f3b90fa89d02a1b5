/* The tables that both sets of kernels use. */
#include "methods/mixing/kernels.h"

const uint8_t hic_mixing_rates[16] = {170, 102, 73, 57, 46, 39, 34, 30,
                                      27,  24,  21, 18, 15, 12, 9,  6};
const uint8_t hic_mixing_middle_rows[16] = {0,  2,  5,  5,  10, 10, 10, 10,
                                            10, 10, 17, 17, 17, 17, 17, 17};
const uint8_t hic_mixing_row_reaches[16] = {1, 1, 2, 2, 3, 3, 3, 3, 3, 3, 4, 4, 4, 4, 4, 4};

const uint32_t hic_mixing_hash_factors[2][GRID_GROUP] = {
    {0, 0,          0,          0,          0,          0,          0x6364b0d1, 0x4b180981,
     0, 0xa49465e1, 0xb018c991, 0x448fe641, 0x149ebf1,  0x43680aa1, 0,          0,
     0, 0x9e743f61, 0xfc2bab11, 0x3cb34fc1, 0xf9235d71, 0xc9e50421, 0,          0,
     0, 0,          0,          0,          0,          0,          0,          0},
    {0,          0,          0,          0,          0x8bc6ba71, 0x5ecd5121, 0x6364b0d1, 0x4b180981,
     0xf0d38b31, 0xa49465e1, 0xb018c991, 0x448fe641, 0x149ebf1,  0x43680aa1, 0x6e8c7251, 0,
     0x3215dcb1, 0x9e743f61, 0xfc2bab11, 0x3cb34fc1, 0xf9235d71, 0xc9e50421, 0x176273d1, 0,
     0,          0x4ae658e1, 0x9f9ccc91, 0xe940f941, 0xa6b30ef1, 0xd7a43da1, 0,          0},
};
