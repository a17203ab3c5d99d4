struct cell { int x, y; };
struct point { float x, y; };

float left(struct cell cell)
{
    return ((struct point *)&cell)->x;
}
