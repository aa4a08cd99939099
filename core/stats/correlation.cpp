#include "core/stats/correlation.h"

#include "core/stats/descriptive.h"
#include "core/stats/normal.h"

#include <algorithm>

namespace aerofuse {

double pearsonOf(const std::vector<double>& x, const std::vector<double>& y) {
    if (!takesSeveralValues(x) || !takesSeveralValues(y))
        return missing;
    const double meanX = meanOf(x);
    const double meanY = meanOf(y);
    double products = 0;
    for (std::size_t i = 0; i < x.size(); ++i)
        products += (x[i] - meanX) * (y[i] - meanY);
    return products / (sizeOf(x) - 1) / std::sqrt(varianceOf(x) * varianceOf(y));
}

double spearmanOf(const std::vector<double>& x, const std::vector<double>& y) {
    return pearsonOf(ranksOf(x), ranksOf(y));
}

NormalQuantilePlot normalQuantilePlot(std::vector<double> values) {
    if (!takesSeveralValues(values))
        return {};
    std::sort(values.begin(), values.end());
    const double mean = meanOf(values);
    const double sd = std::sqrt(varianceOf(values));
    NormalQuantilePlot plot;
    for (int rank = 1; rank <= sizeOf(values); ++rank) {
        plot.normal.push_back(normalQuantile((rank - 0.375) / (sizeOf(values) + 0.25)));
        plot.sample.push_back((values[rank - 1] - mean) / sd);
    }
    plot.correlation = pearsonOf(plot.normal, plot.sample);
    return plot;
}

} // namespace aerofuse
