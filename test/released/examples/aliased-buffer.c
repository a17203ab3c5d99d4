#include <stdio.h>

static char name[16];

void name_ports(const char **names, int count)
{
    for (int i = 0; i < count; i++) {
        snprintf(name, sizeof name, "port%d", i);
        names[i] = name;
    }
}
