class Quota {
public:
    explicit Quota(int limit) : limit_(limit) {}
    bool isSpent() const { return used_ >= limit_; }

private:
    int limit_;
    int used_;
};
