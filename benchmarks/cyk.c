/* Plain bit-parallel CYK: the yardstick for what this machine can do. No part of cflang uses it.
 *
 * Input: the numbers of variables, pair rules and letter rules; "A B C" for each A -> BC; "A a" for each
 * A -> a; the word. Variables are numbers, and 0 is the start. Output: 1 or 0, and the seconds taken.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOST_RULES = 256, MOST_SYMBOLS = 100000 };

/* Bit j of ROW(A, i) is set if A derives the symbols from i up to j. */
#define ROW(variable, start) (rows + ((size_t)(start) * variables + (variable)) * width)
#define HAS(row, j) ((row)[(j) / 64] >> (j) % 64 & 1)

int main(void) {
    static int pair[MOST_RULES][3], head[MOST_RULES];
    static char letter[MOST_RULES], word[MOST_SYMBOLS + 1];
    int variables, pairs, letters;
    if (scanf("%d %d %d", &variables, &pairs, &letters) != 3 || pairs > MOST_RULES || letters > MOST_RULES) return 2;
    for (int r = 0; r < pairs; r++)
        if (scanf("%d %d %d", &pair[r][0], &pair[r][1], &pair[r][2]) != 3) return 2;
    for (int r = 0; r < letters; r++)
        if (scanf("%d %c", &head[r], &letter[r]) != 2) return 2;
    if (scanf("%100000s", word) != 1) return 2;

    clock_t began = clock();
    int n = (int)strlen(word), width = n / 64 + 1;
    uint64_t *rows = calloc((size_t)(n + 1) * variables * width, sizeof *rows);
    if (!rows) return 2;
    for (int i = n - 1; i >= 0; i--) {
        for (int r = 0; r < letters; r++)
            if (letter[r] == word[i]) ROW(head[r], i)[(i + 1) / 64] |= (uint64_t)1 << (i + 1) % 64;
        for (int k = i + 1; k < n; k++)
            for (int r = 0; r < pairs; r++)
                if (HAS(ROW(pair[r][1], i), k)) {
                    uint64_t *restrict into = ROW(pair[r][0], i), *restrict from = ROW(pair[r][2], k);
                    for (int w = k / 64; w < width; w++) into[w] |= from[w];
                }
    }
    printf("%d %f\n", (int)HAS(ROW(0, 0), n), (double)(clock() - began) / CLOCKS_PER_SEC);
    free(rows);
    return 0;
}
