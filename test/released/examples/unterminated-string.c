#include <stdio.h>

void expected_tag(void)
{
    const char tag[4] = "RIFF";
    printf("expected %s\n", tag);
}
