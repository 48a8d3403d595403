/* Writes a ds2i collection, which takes its name only once it is whole. */
#ifndef SLICING_BENCH_CORPUS_CORPUS_FILE_H
#define SLICING_BENCH_CORPUS_CORPUS_FILE_H

#include <stdio.h>

#include "utility.h"

typedef struct CorpusFile
{
	FILE *file;
	char *path;
	char *draft_path;
	uint32_t lists;
	uint64_t integers;
} CorpusFile;

CorpusFile corpus_create(const char *folder, const char *name,
						 uint32_t universe);
void corpus_add_list(CorpusFile *corpus, const uint32_t *members,
					 uint32_t count);
void corpus_finish(CorpusFile *corpus);

#endif
