#include <stdio.h>

int first_letter(FILE *in)
{
    char line[64];

    return fgets(line, 128, in) ? line[0] : EOF;
}
