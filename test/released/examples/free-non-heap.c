#include <stdlib.h>
#include <string.h>

char *shell_for(const char *wanted)
{
    char *shell = "nologin";
    free(shell);
    return strdup(wanted);
}
