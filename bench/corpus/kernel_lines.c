/*
 * Builds the kernel-lines collections from a tar archive on standard input.
 *
 * Files that end in .c, .h or .rst are read as they come, and their non-blank
 * lines get consecutive numbers. Any other byte than an ASCII letter ends a
 * word; words of 2 to 23 letters are indexed, whatever their case.
 * kernel-lines-1e-N has the words that occur in more than 10^-N of the lines,
 * in order of first appearance. kernel-head has those that occur in at least
 * 250 of the first 250,000 lines, and only those lines.
 */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "corpus_file.h"

enum
{
	SHORTEST_TERM = 2,
	LONGEST_TERM = 23,
	FIRST_SLOT_COUNT = 1 << 10,
	FILES_PER_REPORT = 10000,
	HEAD_DOCUMENTS = 250000,
	HEAD_MIN_COUNT = 250,

	TAR_BLOCK = 512,
	TAR_NAME_BYTES = 100,
	TAR_SIZE_AT = 124,
	TAR_TYPE_AT = 156,
	TAR_MAGIC_AT = 257
};

typedef struct Word
{
	char letters[LONGEST_TERM + 1]; /* padded with zeros */
} Word;

typedef struct Term
{
	Word word;
	uint32_t *documents;
	uint32_t count;
} Term;

typedef struct Index
{
	Term *terms;
	uint32_t term_count;
	uint32_t *slots; /* a term's number plus one, or 0; at most half are used */
	uint32_t slot_count;
	uint32_t document_count;
} Index;

static uint32_t *
find_slot(const Index *index, const Word *word)
{
	uint32_t hash = 0;

	for (const char *letter = word->letters; *letter != '\0'; letter++)
		hash = (hash ^ (uint8_t) *letter) * 0x9E3779B1U;
	for (hash ^= hash >> 16;; hash++)
	{
		uint32_t *slot = &index->slots[hash & (index->slot_count - 1)];

		if (*slot == 0 ||
			memcmp(&index->terms[*slot - 1].word, word, sizeof *word) == 0)
			return slot;
	}
}

static void
resize_index(Index *index, uint32_t slot_count)
{
	free(index->slots);
	index->slots = allocate(slot_count, sizeof *index->slots);
	index->slot_count = slot_count;
	index->terms = reallocate(index->terms, slot_count / 2, sizeof(Term));
	for (uint32_t i = 0; i < index->term_count; i++)
		*find_slot(index, &index->terms[i].word) = i + 1;
}

static void
add_occurrence(Index *index, const Word *word)
{
	if (index->term_count == index->slot_count / 2)
		resize_index(index, 2 * index->slot_count);

	uint32_t *slot = find_slot(index, word);

	if (*slot == 0)
	{
		index->terms[index->term_count++] = (Term){.word = *word};
		*slot = index->term_count;
	}

	Term *term = &index->terms[*slot - 1];
	size_t count = term->count;

	if (count > 0 && term->documents[count - 1] == index->document_count)
		return;
	if ((count & (count - 1)) == 0)
		term->documents =
			reallocate(term->documents, 2 * count, sizeof *term->documents);
	term->documents[term->count++] = index->document_count;
}

static void
add_text(Index *index, const char *text, size_t size)
{
	Word word = {{0}};
	size_t length = 0;
	bool is_blank = true;

	for (size_t i = 0; i <= size; i++)
	{
		int character = i < size ? (uint8_t) text[i] : '\n';

		is_blank = is_blank && isspace(character);
		if (isalpha(character))
		{
			if (length < LONGEST_TERM)
				word.letters[length] = (char) tolower(character);
			length++;
			continue;
		}
		if (length >= SHORTEST_TERM && length <= LONGEST_TERM)
			add_occurrence(index, &word);
		word = (Word){{0}};
		length = 0;
		if (character == '\n')
		{
			index->document_count += !is_blank;
			is_blank = true;
		}
	}
}

/* The next size bytes, padded in the archive to whole blocks, as a string. */
static char *
read_blocks(size_t size)
{
	size_t padded = (size + TAR_BLOCK - 1) / TAR_BLOCK * TAR_BLOCK;
	char *bytes = allocate(padded + 1, 1);

	if (fread(bytes, 1, padded, stdin) != padded)
		fail("the archive is truncated");
	return bytes;
}

static bool
is_source(const char *name)
{
	return has_suffix(name, ".c") || has_suffix(name, ".h") ||
		   has_suffix(name, ".rst");
}

static void
add_archive(Index *index)
{
	char *long_name = NULL;
	uint32_t files = 0;
	char *header;

	for (; *(header = read_blocks(TAR_BLOCK)) != '\0'; free(header))
	{
		if (strncmp(header + TAR_MAGIC_AT, "ustar", strlen("ustar")) != 0)
			fail("the input is not a tar archive");

		size_t size = strtoull(header + TAR_SIZE_AT, NULL, 8);
		char *content = read_blocks(size);
		char type = header[TAR_TYPE_AT];

		header[TAR_NAME_BYTES] = '\0';
		if (type == '0' && is_source(long_name != NULL ? long_name : header))
		{
			add_text(index, content, size);
			if (++files % FILES_PER_REPORT == 0)
				fprintf(stderr, "kernel-lines: read %u files\n", files);
		}

		/* GNU tar gives a long name as an entry before the file's own. */
		free(long_name);
		long_name = type == 'L' ? format_text("%s", content) : NULL;
		free(content);
	}
	free(header);
	free(long_name);
}

/* The lists that have at least min_count of the first so many documents. */
static void
write_collection(const Index *index, const char *folder, const char *name,
				 uint32_t documents, uint32_t min_count)
{
	CorpusFile file = corpus_create(folder, name, documents);

	for (uint32_t i = 0; i < index->term_count; i++)
	{
		const Term *term = &index->terms[i];
		uint32_t count = term->count;

		while (count > 0 && term->documents[count - 1] >= documents)
			count--;
		if (count >= min_count)
			corpus_add_list(&file, term->documents, count);
	}
	corpus_finish(&file);
}

int
main(int argc, char **argv)
{
	static Index index;

	if (argc != 2)
		fail("usage: kernel-lines OUTPUT-FOLDER <ARCHIVE.tar");
	resize_index(&index, FIRST_SLOT_COUNT);
	add_archive(&index);

	uint32_t all = index.document_count;

	write_collection(&index, argv[1], "kernel-lines-1e-2", all, all / 100 + 1);
	write_collection(&index, argv[1], "kernel-lines-1e-3", all, all / 1000 + 1);
	write_collection(&index, argv[1], "kernel-lines-1e-4", all,
					 all / 10000 + 1);
	write_collection(&index, argv[1], "kernel-head", HEAD_DOCUMENTS,
					 HEAD_MIN_COUNT);
	return EXIT_SUCCESS;
}
