#include <stdio.h>

static const char *const units[] = { "mm", "cm", "m" };

void list_units(void)
{
    for (int i = 0; units[i]; i++)
        puts(units[i]);
}
