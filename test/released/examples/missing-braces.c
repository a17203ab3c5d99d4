const int gain[2][3] = { 100, 0, 70, 0, 100 };
