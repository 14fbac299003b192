/* Reading hand-written text: encodings, numbers and misspelt words. */
#ifndef MW_IO_TEXT_H
#define MW_IO_TEXT_H

#include "marchwind/status.h"

#include <stdbool.h>
#include <stddef.h>

/* Converts UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, to UTF-8 whose lines end
 * in a single line feed. Invalid UTF-8 passes through. The caller frees `*text`. */
mw_status mw_decode_text(const char *bytes, size_t size, char **text, mw_error *error);

/* Replaces each control character, and each byte that is not valid UTF-8, by a question mark. */
void mw_make_printable(char *text);

/* Parses a whole string as a finite decimal number, in any locale. Blanks around it are
 * allowed. */
bool mw_parse_number(const char *text, double *number);

/* Parses exactly `count` such numbers, with blanks between them. */
bool mw_parse_numbers(const char *text, int count, double *numbers);

/* Copies the next word, cut to fit, and returns what follows it. At the end the word is empty. */
const char *mw_take_word(const char *text, char *word, size_t size);

/* Compares two words, ignoring letter case, blanks around them, and the difference between _, -
 * and a space. */
bool mw_same_word(const char *a, const char *b);

/* Returns the index of `word` in a list that ends with NULL, or -1. Compares as mw_same_word()
 * does. */
int mw_find_word(const char *const *words, const char *word);

/* Returns the word in such a list that `word` is most likely a misspelling of, or NULL. */
const char *mw_nearest_word(const char *const *words, const char *word);

#endif
