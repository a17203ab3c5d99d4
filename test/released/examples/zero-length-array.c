struct message {
    unsigned length;
    char payload[0];
};
