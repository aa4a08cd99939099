#include "core/gaps/gap_filling.h"

#include "core/base/text.h"
#include "core/gaps/gap_model.h"
#include "core/gaps/lattice_factor.h"
#include "core/stats/mixture.h"

#include <algorithm>
#include <atomic>

namespace aerofuse {

void fillGaps(const Stack& stack, int bands, std::optional<Transform> transform, const FilledBandSink& take,
              const Task& task) {
    requireLatticeMemory(stack, 0, task);
    const LatticeGraph graph(stack.lattice().columns, stack.lattice().rows, task);
    const GapModel model = GapModel::learn(stack, bands, graph, transform, std::nullopt, task.part(0.6));

    std::atomic<std::size_t> gaps{0};
    for (int first = 0; first < bands; first += task.threads()) {
        const int count = std::min(task.threads(), bands - first);
        std::vector<std::vector<double>> means(count);
        std::vector<std::vector<double>> sds(count);
        task.forEach(count, [&](int i) {
            means[i] = wholeBand(stack, first + i);
            sds[i].assign(means[i].size(), 0);
            const FilledBand filled = model.fill(graph, model.transformed(means[i]), task);
            for (std::size_t cell = 0; cell < means[i].size(); ++cell) {
                if (!std::isnan(means[i][cell]))
                    continue;
                const Component value{1, filled.mean[cell], std::sqrt(filled.variance[cell]), 0, model.transform.kind};
                const Moments moments = Mixture(&value, 1).moments();
                means[i][cell] = moments.mean;
                sds[i][cell] = moments.sd;
                ++gaps;
            }
            task.advance(0.4 / bands);
        });
        for (int i = 0; i < count; ++i)
            take(first + i, means[i], sds[i]);
    }
    task.info(text("Filled ", counted(gaps, "missing cell"), " in ", counted(bands, "band"), "."));
}

} // namespace aerofuse
