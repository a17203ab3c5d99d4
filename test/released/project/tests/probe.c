struct probe {
  int length;
  char bytes[0];
};
