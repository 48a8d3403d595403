#include "collection.h"

#include <endian.h>
#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum
{
	HEADER_WORDS = 2,
	FIRST_READ_BYTES = 1 << 20
};

static void *
read_to_end(int file, const char *path, size_t *size)
{
	size_t capacity = FIRST_READ_BYTES;
	uint8_t *bytes = allocate(capacity, 1);

	for (*size = 0;;)
	{
		ssize_t got = read(file, bytes + *size, capacity - *size);

		if (got < 0)
			fail("%s: %s", path, strerror(errno));
		if (got == 0)
			return bytes;
		*size += (size_t) got;
		if (*size == capacity)
		{
			capacity *= 2;
			bytes = reallocate(bytes, capacity, 1);
		}
	}
}

static void *
read_through_xz(int file, const char *path, size_t *size)
{
	char *const command[] = {"xz", "--decompress", "--stdout", NULL};
	posix_spawn_file_actions_t actions;
	int ends[2];
	pid_t child;
	int status;

	if (pipe2(ends, O_CLOEXEC) != 0)
		fail("could not make a pipe: %s", strerror(errno));
	posix_spawn_file_actions_init(&actions);
	posix_spawn_file_actions_adddup2(&actions, file, STDIN_FILENO);
	posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
	status = posix_spawnp(&child, "xz", &actions, NULL, command, environ);
	if (status != 0)
		fail("%s: could not run xz: %s", path, strerror(status));
	posix_spawn_file_actions_destroy(&actions);
	close(ends[1]);

	void *bytes = read_to_end(ends[0], path, size);

	close(ends[0]);
	if (waitpid(child, &status, 0) < 0 || status != 0)
		fail("%s: xz could not unpack it", path);
	return bytes;
}

static uint32_t *
read_words(const char *path, size_t *count)
{
	int file = open(path, O_RDONLY | O_CLOEXEC);
	size_t size;

	if (file < 0)
		fail("%s: %s", path, strerror(errno));

	uint32_t *words = has_suffix(path, ".xz")
						  ? read_through_xz(file, path, &size)
						  : read_to_end(file, path, &size);

	close(file);
	if (size % sizeof *words != 0)
		fail("%s is truncated: its %zu bytes are not whole 32-bit words", path,
			 size);
	*count = size / sizeof *words;
	for (size_t i = 0; i < *count; i++)
		words[i] = le32toh(words[i]);
	return words;
}

static void
check_list(const char *path, size_t number, List list, uint32_t universe)
{
	for (uint32_t i = 1; i < list.count; i++)
		if (list.members[i] <= list.members[i - 1])
			fail("%s: list %zu is not sorted: %u follows %u", path, number,
				 list.members[i], list.members[i - 1]);

	/* Some writers give the largest member as the universe. */
	if (list.members[list.count - 1] > universe)
		fail("%s: list %zu has the member %u, outside the universe of %u", path,
			 number, list.members[list.count - 1], universe);
}

static void
append_list(Collection *collection, List list)
{
	size_t count = collection->list_count++;

	if ((count & (count - 1)) == 0)
		collection->lists =
			reallocate(collection->lists, 2 * count, sizeof(List));
	collection->lists[count] = list;
	collection->integers += list.count;
	if (list.count > collection->longest)
		collection->longest = list.count;
}

Collection
collection_read(const char *path)
{
	size_t word_count;
	uint32_t *words = read_words(path, &word_count);
	Collection collection = {.words = words};

	if (word_count < HEADER_WORDS || words[0] != 1)
		fail("%s is not a ds2i collection: it must start with 1 and the "
			 "universe",
			 path);
	for (size_t at = HEADER_WORDS, number = 1; at < word_count; number++)
	{
		List list = {words + at + 1, words[at]};
		size_t left = word_count - at - 1;

		if (list.count > left)
			fail("%s is truncated: list %zu has %zu of its %u members", path,
				 number, left, list.count);
		at += (size_t) list.count + 1;

		/* A point query on an empty list has no answer to time. */
		if (list.count == 0)
			continue;
		check_list(path, number, list, words[1]);
		append_list(&collection, list);
	}
	if (collection.list_count == 0)
		fail("%s has no members", path);
	return collection;
}

void
collection_free(Collection *collection)
{
	free(collection->words);
	free(collection->lists);
}

char *
collection_name(const char *path)
{
	static const char *const suffixes[] = {".docs", ".docs.xz"};
	const char *slash = strrchr(path, '/');
	const char *file = slash != NULL ? slash + 1 : path;

	for (size_t i = 0; i < LENGTH_OF(suffixes); i++)
		if (has_suffix(file, suffixes[i]))
		{
			int length = (int) (strlen(file) - strlen(suffixes[i]));
			char *name = format_text("%.*s", length, file);

			/* The name becomes a field of the CSV and a cell of a table. */
			for (char *at = name; (at = strpbrk(at, ",\"|\r\n")) != NULL;)
				*at = '_';
			return name;
		}
	return NULL;
}
