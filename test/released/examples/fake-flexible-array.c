#include <stdlib.h>

struct list {
    int count;
    int items[1];
};

struct list *new_list(int count)
{
    return malloc(sizeof(struct list) + (count - 1) * sizeof(int));
}
