#pragma once

#include <memory>
#include <vector>

class QgsProcessingAlgorithm;

namespace aerofuse {

/// A new instance of every algorithm.
std::vector<std::unique_ptr<QgsProcessingAlgorithm>> createAlgorithms();

/// Defined at the end of each algorithm's file, by AEROFUSE_ALGORITHM.
using AlgorithmFactory = std::unique_ptr<QgsProcessingAlgorithm> (*)();
bool registerAlgorithm(AlgorithmFactory factory);

} // namespace aerofuse

#define AEROFUSE_ALGORITHM(Class)                                                                                      \
    static const bool registered##Class =                                                                              \
        registerAlgorithm([]() -> std::unique_ptr<QgsProcessingAlgorithm> { return std::make_unique<Class>(); });
