#include "corpus_file.h"

#include <endian.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

static void
write_sequence(FILE *file, const uint32_t *numbers, uint32_t count)
{
	for (size_t i = 0; i <= count; i++)
	{
		uint32_t word = htole32(i == 0 ? count : numbers[i - 1]);

		fwrite_unlocked(&word, sizeof word, 1, file);
	}
}

CorpusFile
corpus_create(const char *folder, const char *name, uint32_t universe)
{
	CorpusFile corpus = {.path = format_text("%s/%s.docs", folder, name)};

	corpus.draft_path = format_text("%s.draft", corpus.path);
	corpus.file = fopen(corpus.draft_path, "wb");
	if (corpus.file == NULL)
		fail("%s: %s", corpus.draft_path, strerror(errno));
	write_sequence(corpus.file, &universe, 1);
	return corpus;
}

void
corpus_add_list(CorpusFile *corpus, const uint32_t *members, uint32_t count)
{
	write_sequence(corpus->file, members, count);
	corpus->lists++;
	corpus->integers += count;
}

void
corpus_finish(CorpusFile *corpus)
{
	if (ferror(corpus->file) || fclose(corpus->file) != 0 ||
		rename(corpus->draft_path, corpus->path) != 0)
		fail("%s: %s", corpus->path, strerror(errno));
	printf("%s: %u lists, %llu integers\n", corpus->path, corpus->lists,
		   (unsigned long long) corpus->integers);
	free(corpus->draft_path);
	free(corpus->path);
}
