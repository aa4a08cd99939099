#pragma once

#include <cmath>

namespace aerofuse {

/// The logarithm of a long product, at the cost of few logarithms. Factors must lie within 1e±200.
class LogProduct {
public:
    void multiply(double factor) {
        product_ *= factor;
        if (!(product_ > 1e-100 && product_ < 1e100)) {
            logarithm_ += std::log(product_);
            product_ = 1;
        }
    }
    double value() const { return logarithm_ + std::log(product_); }

private:
    double product_ = 1;
    double logarithm_ = 0;
};

} // namespace aerofuse
