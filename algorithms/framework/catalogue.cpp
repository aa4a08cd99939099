#include "algorithms/framework/catalogue.h"

#include <qgsprocessingalgorithm.h>

namespace aerofuse {
namespace {

std::vector<AlgorithmFactory>& algorithmFactories() {
    static std::vector<AlgorithmFactory> factories;
    return factories;
}

} // namespace

bool registerAlgorithm(AlgorithmFactory factory) {
    algorithmFactories().push_back(factory);
    return true;
}

std::vector<std::unique_ptr<QgsProcessingAlgorithm>> createAlgorithms() {
    std::vector<std::unique_ptr<QgsProcessingAlgorithm>> algorithms;
    for (const AlgorithmFactory factory : algorithmFactories())
        algorithms.push_back(factory());
    return algorithms;
}

} // namespace aerofuse
