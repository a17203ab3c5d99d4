static void set_opaque(float *color)
{
    color[3] = 1.0f;
}

float red(void)
{
    float color[3] = { 1, 0, 0 };

    set_opaque(color);
    return color[0];
}
