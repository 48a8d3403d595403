/* Prints a ds2i collection for COPY: each list's number and its packed set. */
#include <stdio.h>

#include "collection.h"
#include "core/host.h"
#include "core/exchange/text.h"

int
main(int argc, char **argv)
{
	if (argc != 2)
		fail("usage: %s FILE.docs", argv[0]);

	Collection collection = collection_read(argv[1]);

	for (uint32_t i = 0; i < collection.list_count; i++)
	{
		const List *list = &collection.lists[i];
		SetBuffer buffer = set_from_sorted(list->members, list->count);
		SetView set = set_view_of(buffer);
		char *text = set_print_packed(&set);

		if (printf("%u\t%s\n", i, text) < 0)
			fail("could not write the lists");
		host_free(text);
		host_free(buffer.memory);
	}
	collection_free(&collection);
	return 0;
}
