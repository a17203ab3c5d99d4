struct packet {
  int length;
  char data[0];
};
