int corner(void)
{
    int box[2][2] = { { 0, 0 }, (640, 480) };

    return box[1][0];
}
