#include <stdlib.h>

char **new_list(size_t count)
{
    return malloc(count * sizeof(char));
}
