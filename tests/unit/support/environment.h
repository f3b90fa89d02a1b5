#ifndef TESTS_ENVIRONMENT_H
#define TESTS_ENVIRONMENT_H

/* Sets HIC_CPU. With "", libhic takes the best kernels again. */
void choose_kernels(const char *name);

#endif
