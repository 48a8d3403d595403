/*
 * The core's tests, under every kernel that this CPU has.
 *
 * Usage: unit [THINNING [KERNEL]], where KERNEL must be the one picked as best.
 */
#include <stdio.h>

#include "unit.h"

int
main(int argc, char **argv)
{
	if (argc > 1)
		thinning = max_u32((uint32_t) strtoul(argv[1], NULL, 10), 1);
	if (argc > 2)
		report(strcmp(kernel_name(kernel_best()), argv[2]) == 0,
			   "the best kernel for this CPU is %s", argv[2]);
	FOR_EACH_KERNEL (id)
		printf("# testing the %s kernel\n", kernel_name((KernelId) id));

	test_format();
	test_validator();
	test_search();
	test_algebra();
	test_expression();
	test_editing();
	test_building();
	test_large_sets();
	test_text();
	test_wide();
	test_tally();
	test_sampling();
	test_runs();
	return report_status();
}
